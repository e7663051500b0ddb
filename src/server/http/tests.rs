//! No request is known to cause a panic, so this test serves routes that do.

use std::net::SocketAddr;

use axum::Router;
use axum::extract::{Request, State};
use axum::routing::post;
use clap::Parser;
use tokio::net::TcpListener;

use super::{connection, router, routes};
use crate::server::app::App;
use crate::server::settings::Settings;
use crate::server::work;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    settings: Settings,
}

fn send(address: SocketAddr, path: &str, body: &str) -> (u16, String) {
    let config = ureq::Agent::config_builder()
        .http_status_as_error(false)
        .proxy(None);
    let agent = config.build().new_agent();
    let mut response = agent
        .post(format!("http://{address}{path}"))
        .send(body)
        .unwrap();
    (
        response.status().as_u16(),
        response.body_mut().read_to_string().unwrap(),
    )
}

#[test]
fn a_panic_costs_one_request_and_no_solver() {
    let flags = Flags::parse_from([
        "slackwatt",
        "--threads=1",
        "--concurrency=1",
        "--max-queue=0",
    ]);
    let app = App::new(flags.settings).unwrap();
    let panicking = post(async |State(app), request: Request| {
        work::answer(app, request, |_| panic!("on purpose")).await
    });
    let routes = Router::from(routes::documented()).route("/panic", panicking);
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
    let address = listener.local_addr().unwrap();
    runtime.spawn(connection::accept(
        listener,
        router::guarded(routes, &app),
        app.clone(),
    ));

    // On the runtime thread, and in a lane with one thread and with a pool.
    for padding in [0, 100_000, 1_000_000] {
        let problem = format!(r#"{{"machines": 1, "jobs": []{}}}"#, " ".repeat(padding));
        let (status, answer) = send(address, "/panic", &problem);
        assert_eq!(status, 500);
        assert!(answer.contains(r#""code":"internal""#), "{answer}");
        assert_eq!(send(address, "/v1/solve", &problem).0, 200);
    }
}
