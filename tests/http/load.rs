//! Time limits, hang-ups, queues and budgets.

use serde_json::json;

use crate::problems::{endless, huge, nested, stream, with};
use crate::server::Server;

const LARGE_RUNNING: &str = r#"running_solves{lane="large"}"#;
const ONE_AT_A_TIME: &str = "--threads=1 --concurrency=1";

/// Checks that the solver let go without having finished.
fn assert_stopped(server: &Server) {
    server.wait_for("running_solves", 0);
    server.wait_for("inflight_bytes", 0);
    assert_eq!(server.metric("solve_duration_seconds_count"), 0.0);
}

#[test]
fn either_time_limit_stops_the_work() {
    for (flags, own_limit) in [("--time-limit=200ms", 1_000_000), ("", 200)] {
        let server = Server::start(flags);
        let problem = with(endless(), json!({"time_limit_ms": own_limit}));
        server.solve(&problem).refused(504, "time_limit_exceeded");
        assert_stopped(&server);
    }
}

#[test]
fn a_hang_up_stops_the_work() {
    for problem in [endless(), with(stream(100_000), json!({"machines": 16}))] {
        let server = Server::start("");
        let client = server.begin(&problem);
        server.wait_for("running_solves", 1);
        drop(client);
        server.wait_for(r#"requests_total{route="/v1/solve",status="499"}"#, 1);
        assert_stopped(&server);
    }
}

#[test]
fn time_in_the_queue_counts() {
    let server = Server::start(ONE_AT_A_TIME);
    let _busy = server.begin(&huge());
    server.wait_for(LARGE_RUNNING, 1);
    let hasty = with(huge(), json!({"time_limit_ms": 300}));
    server.solve(&hasty).refused(504, "time_limit_exceeded");
    assert_eq!(server.metric(LARGE_RUNNING), 1.0);
    assert_eq!(server.metric("solve_duration_seconds_count"), 0.0);
    server.wait_for("queue_depth", 0);
}

#[test]
fn a_full_queue_refuses_while_probes_and_smaller_requests_go_through() {
    let server = Server::start(&format!("{ONE_AT_A_TIME} --max-queue=1"));
    let _busy = server.begin(&huge());
    server.wait_for(LARGE_RUNNING, 1);
    let _queued = server.begin(&huge());
    server.wait_for(r#"queue_depth{lane="large"}"#, 1);

    let reply = server.solve(&huge());
    reply.refused(503, "overloaded");
    assert_eq!(reply.headers["retry-after"], "1");

    assert_eq!(server.get("/healthz").status, 200);
    for problem in [nested(), stream(300)] {
        server.solve(&problem).ok();
    }
    assert_eq!(server.metric(r#"queue_depth{lane="large"}"#), 1.0);
}

#[test]
fn a_small_body_that_runs_long_makes_way() {
    let server = Server::start(ONE_AT_A_TIME);
    let _slow = server.begin(&endless());
    server.wait_for(r#"running_solves{lane="small"}"#, 1);
    server.solve(&stream(300)).ok();
    server.wait_for(r#"running_solves{lane="medium"}"#, 1);
}

#[test]
fn the_budget_counts_bytes_that_arrived_and_gets_them_back() {
    let server = Server::start("--max-inflight-bytes=2MB");
    let padded = nested().to_string() + &" ".repeat(600_000);

    let hoarder = server
        .connect()
        .head("POST /v1/solve", &[], 900_000)
        .send(" ");
    server.wait_for("inflight_bytes", 1);
    server.call("POST /v1/solve", &[], &padded).ok();

    let hoarder = hoarder.send(vec![b' '; 800_000]);
    server.wait_for("inflight_bytes", 800_001);
    let reply = server.call("POST /v1/solve", &[], &padded);
    reply.refused(503, "overloaded");
    assert!(reply.headers.contains_key("retry-after"));
    // The other half is for small requests and for answers.
    assert!(server.solve(&stream(2000)).body.len() > 600_000);

    drop(hoarder);
    server.wait_for("inflight_bytes", 0);
    server.call("POST /v1/solve", &[], &padded).ok();
}
