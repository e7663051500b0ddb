//! Clients that stall.

use std::thread::sleep;
use std::time::Duration;

use serde_json::json;

use crate::server::{Server, wait_until};

pub const HALF_A_HEADER: &str = "POST /v1/solve HTTP/1.1\r\nhost: te";

#[test]
fn a_header_that_stalls_loses_its_connection_to_the_next_client() {
    let server = Server::start("--header-timeout=500ms --max-connections=1");
    let stalled = server.connect().send(HALF_A_HEADER);
    assert_eq!(server.get("/healthz").status, 200);
    assert_eq!(stalled.bytes_until_closed(), 0);
}

#[test]
fn a_body_that_trickles_gets_a_408() {
    let server = Server::start("--body-timeout=600ms");
    let mut client = server.connect().head("POST /v1/solve", &[], 1000);
    for _ in 0..4 {
        client = client.send(" ");
        sleep(Duration::from_millis(100));
    }
    client.reply().refused(408, "request_timeout");
}

#[test]
fn an_answer_that_nobody_reads_is_given_up() {
    const ANSWER_BYTES: usize = 50_000_000;
    let server = Server::start("--body-timeout=1s --max-machines=1000000");
    let machines = json!([{"id": "m".repeat(1000), "count": ANSWER_BYTES / 1000}]);
    let client = server.begin(&json!({"machines": machines, "jobs": []}));
    wait_until("the answer is held", || {
        server.metric("inflight_bytes") > ANSWER_BYTES as f64
    });
    server.wait_for("inflight_bytes", 0);
    assert!(client.bytes_until_closed() < ANSWER_BYTES);
}
