//! SIGTERM.

use rustix::process::{Pid, Signal, kill_process};

use crate::problems::{endless, nested};
use crate::server::{Server, wait_until};
use crate::slow_clients::HALF_A_HEADER;

fn terminate(server: &Server) {
    kill_process(Pid::from_child(&server.process), Signal::TERM).unwrap();
    server.log_with("shutting down");
}

fn assert_exits_cleanly(mut server: Server) {
    wait_until("the server exits", || {
        server.process.try_wait().unwrap().is_some()
    });
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
}

#[test]
fn requests_in_flight_finish_and_idle_connections_do_not_hold_up_the_exit() {
    let server = Server::start("--shutdown-grace=1h --header-timeout=1h");
    let _half_sent = server.connect().send(HALF_A_HEADER);
    let mut kept_alive = server.connect().request("GET /readyz", &[], b"");
    assert_eq!(kept_alive.reply().status, 200);
    let _half_sent_again = kept_alive.send(HALF_A_HEADER);
    let body = nested().to_string();
    let in_flight = server
        .connect()
        .head("POST /v1/solve", &[], body.len())
        .send(&body[..9]);
    server.wait_for("inflight_bytes", 9);

    terminate(&server);
    server.get("/readyz").refused(503, "overloaded");
    assert_eq!(server.get("/healthz").status, 200);
    wait_until("new work is refused", || {
        server.solve(&nested()).status == 503
    });
    in_flight.send(&body[9..]).reply().ok();
    assert_exits_cleanly(server);
}

#[test]
fn work_that_outlasts_the_grace_is_told_to_go_elsewhere() {
    let server = Server::start("--shutdown-grace=500ms");
    let mut client = server.begin(&endless());
    server.wait_for("running_solves", 1);
    terminate(&server);
    client.reply().refused(503, "overloaded");
    assert_exits_cleanly(server);
}

#[test]
fn the_delay_keeps_solving_until_a_second_signal() {
    let server = Server::start("--shutdown-delay=1h --shutdown-grace=2h");
    terminate(&server);
    assert_eq!(server.get("/readyz").status, 503);
    server.solve(&nested()).ok();
    terminate(&server);
    assert_exits_cleanly(server);
}
