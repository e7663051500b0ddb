//! Request ids, logs and metrics.

use serde_json::{Value, json};

use crate::problems::nested;
use crate::server::Server;

#[test]
fn a_request_keeps_a_harmless_id_and_gets_a_new_one_otherwise() {
    let server = Server::start("");
    let id_for =
        |header| server.call("GET /nowhere", &[header], "").headers["x-request-id"].clone();
    assert_eq!(id_for("x-request-id: plan-42"), "plan-42");
    let fresh = [
        id_for("accept: */*"),
        id_for("x-request-id: a\" status=200"),
    ];
    assert!(fresh[0] != fresh[1] && fresh.iter().all(|id| id.len() == 36));
    server.log_with(&fresh[1]);
}

#[test]
fn json_logs_have_a_line_for_each_request() {
    let server = Server::start("--log-format=json");
    server.call("POST /v1/solve", &["x-request-id: plan-42"], "{");
    let log = server.log_with("plan-42");
    let lines: Vec<Value> = log
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let line = lines.last().unwrap();
    assert_eq!(
        json!([
            line["span"]["id"],
            line["route"],
            line["status"],
            line["code"]
        ]),
        json!(["plan-42", "/v1/solve", 400, "malformed_json"])
    );
}

#[test]
fn metrics_count_under_labels_that_clients_cannot_choose() {
    let server = Server::start("");
    server.solve(&nested());
    server.solve(&json!({}));
    server.get("/secret-1");
    server.call("SECRET /docs/secret-2", &[], "");
    for series in [
        r#"requests_total{route="/v1/solve",status="200"}"#,
        r#"requests_total{route="unmatched",status="404"}"#,
        r#"refusals_total{code="invalid_request"}"#,
        r#"solve_duration_seconds_bucket{solver="single_machine",le="+Inf"}"#,
    ] {
        assert_eq!(server.metric(series), 1.0, "{series}");
    }
    assert!(
        !server
            .get("/metrics")
            .text()
            .to_lowercase()
            .contains("secret")
    );
}
