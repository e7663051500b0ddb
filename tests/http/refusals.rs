//! What a bad request gets.

use serde_json::{Value, json};

use crate::problems::{job, nested, with};
use crate::server::Server;

#[test]
fn broken_json_gets_line_and_column() {
    let server = Server::start("");
    let deep = format!(r#"{{"x":{}"#, "[".repeat(1_000_000));
    for (body, words) in [
        (&b""[..], "empty at line 1, column 1"),
        ("{\n \"é\": 1,}".as_bytes(), "line 2, column 9"),
        (br#"{"machines": 1, "jobs": ["#, "line 1, column 26"),
        (br#"{"machines": 1, "jobs": []} {}"#, "trailing characters"),
        (br#"{"machines": NaN}"#, "not finite at line 1, column 14"),
        (b"{\n// two racks\n}", "a comment at line 2"),
        (b"{\"jobs\": [{\"id\": \"caf\xE9\"}]}", "not UTF-8"),
        (deep.as_bytes(), "too deep"),
    ] {
        let error = server
            .call("POST /v1/solve", &[], body)
            .refused(400, "malformed_json");
        assert!(error["detail"].as_str().unwrap().contains(words), "{error}");
    }
}

#[test]
fn each_fault_gets_one_pointer() {
    let server = Server::start("");
    let in_job = |fields: Value| json!({"jobs": [with(job("a", 0.0, 2.0, 1.0), fields)]});
    let cost = |fields: Value| json!({"cost": fields});
    let law = json!({"type": "power_law"});
    let levels = json!([{"speed": 1, "power": 1}]);
    for (change, pointer) in [
        (json!({"machines": 0}), "/machines"),
        (json!({"machines": 1.5}), "/machines"),
        (json!({"machines": []}), "/machines"),
        (json!({"machines": null}), "/machines"),
        (
            json!({"machines": [{"id": "a", "count": 0}]}),
            "/machines/0/count",
        ),
        (
            json!({"machines": [{"id": "a"}, {"id": "a"}]}),
            "/machines/1/id",
        ),
        (
            json!({"machines": [{"id": "a/1"}, {"id": "a", "count": 2}]}),
            "/machines/1/id",
        ),
        (
            json!({"machines": [{"id": "a", "count": 1}, {"id": "a", "count": 2}]}),
            "/machines/1/id",
        ),
        (
            json!({"machines": [{"id": "a", "unavailable": [{"start": 2, "end": 1}]}]}),
            "/machines/0/unavailable/0/end",
        ),
        (json!({"jobs": {}}), "/jobs"),
        (json!({"jobs": [7]}), "/jobs/0"),
        (
            json!({"jobs": [{"id": "a", "deadline": 1, "work": 1}]}),
            "/jobs/0/release",
        ),
        (in_job(json!({"id": 1.5})), "/jobs/0/id"),
        (in_job(json!({"deadline": 0})), "/jobs/0/deadline"),
        (
            in_job(json!({"release": -1e308, "deadline": 1e308})),
            "/jobs/0/deadline",
        ),
        (in_job(json!({"work": "lots"})), "/jobs/0/work"),
        (
            in_job(json!({"max_parallelism": -1})),
            "/jobs/0/max_parallelism",
        ),
        (
            in_job(json!({"cost_profile": "gpu"})),
            "/jobs/0/cost_profile",
        ),
        (
            with(
                in_job(json!({"cost": law, "cost_profile": "p"})),
                json!({"cost_profiles": {"p": law}}),
            ),
            "/jobs/0/cost_profile",
        ),
        (
            in_job(json!({"cost": {"type": "power_law", "coefficient": 0}})),
            "/jobs/0/cost/coefficient",
        ),
        (cost(json!({})), "/cost/type"),
        (cost(json!({"type": "table"})), "/cost/levels"),
        (
            cost(json!({"type": "table", "levels": levels, "exponent": 2})),
            "/cost/exponent",
        ),
        (
            cost(json!({"type": "table", "levels": levels, "min_speed": 2})),
            "/cost/min_speed",
        ),
        (
            cost(json!({"type": "table", "levels": levels, "max_speed": 0.5})),
            "/cost/max_speed",
        ),
        (
            cost(json!({"type": "power_law", "min_speed": 2, "max_speed": 1})),
            "/cost/max_speed",
        ),
        (
            cost(json!({"type": "polynomial", "terms": [{"coefficient": 1, "exponent": 1}]})),
            "/cost/terms",
        ),
        (
            json!({"cost_profiles": {"a/~": {"type": "power_law", "exponent": 1}}}),
            "/cost_profiles/a~1~0/exponent",
        ),
        (
            cost(json!({"type": "table", "levels": [{"speed": 1, "power": 1, "label": []}]})),
            "/cost/levels/0/label",
        ),
        (in_job(json!({"hint": 3})), "/jobs/0/hint"),
        (
            in_job(json!({"hint": {"start": 0, "speed": 0}})),
            "/jobs/0/hint/speed",
        ),
        (
            in_job(json!({"running": {"machines": [0, "1"]}})),
            "/jobs/0/running/machines/1",
        ),
        (
            in_job(json!({"running": {"machines": [true]}})),
            "/jobs/0/running/machines/0",
        ),
        (
            in_job(json!({"running": {"machines": [0, "0"]}})),
            "/jobs/0/running/machines",
        ),
        (
            with(
                in_job(json!({"running": {"machines": [0]}})),
                json!({"machines": "one"}),
            ),
            "/machines",
        ),
        (
            with(
                in_job(json!({"max_parallelism": 2})),
                json!({"preemption": false}),
            ),
            "/jobs/0/max_parallelism",
        ),
        (json!({"units": {"time": 1}}), "/units/time"),
        (json!({"effort": 0}), "/effort"),
        (json!({"solver": "batch"}), "/solver"),
        (json!({"energy_prices": 5}), "/energy_prices"),
        (
            json!({"energy_prices": [{"start": 0, "end": 9, "price": 1}]}),
            "/energy_prices",
        ),
        (
            json!({"energy_prices": [{"start": 0, "end": 10, "price": "-"}]}),
            "/energy_prices/0/price",
        ),
        (
            json!({"power_caps": [{"start": 0, "end": 1, "power": 5}]}),
            "/power_caps",
        ),
        (json!({"idle_power": -1}), "/idle_power"),
        (json!({"one_speed_per_job": "yes"}), "/one_speed_per_job"),
        (json!({"time_limit_ms": 0}), "/time_limit_ms"),
        (
            json!({"machines": 2, "solver": "single_machine"}),
            "/solver",
        ),
    ] {
        assert_eq!(
            server.solve(&with(nested(), change.clone())).pointers(),
            [pointer],
            "{change}"
        );
    }
    for (body, pointer) in [
        ("[]", ""),
        (r#"{"machines": 1, "jobs": [], "jobs": []}"#, "/jobs"),
        (
            r#"{"machines": 1, "jobs": [], "idle_power": 1e999}"#,
            "/idle_power",
        ),
    ] {
        assert_eq!(
            server.call("POST /v1/solve", &[], body).pointers(),
            [pointer],
            "{body}"
        );
    }
}

#[test]
fn machine_ids_that_only_look_alike_are_accepted() {
    let machines = json!([{"id": "a", "count": 2}, {"id": "a"}, {"id": "a/2"}, {"id": "a/01"}]);
    Server::start("")
        .solve(&with(nested(), json!({"machines": machines})))
        .ok();
}

#[test]
fn all_faults_come_at_once_up_to_a_hundred() {
    let server = Server::start("");
    let mistyped = with(job("c", 0.0, 1.0, 0.0), json!({"release": "noon"}));
    let jobs = json!([job("a", 0.0, 1.0, 1.0), job("a", 0.0, 1.0, 1.0), mistyped]);
    assert_eq!(
        server
            .solve(&json!({"machines": 0, "jobs": jobs}))
            .pointers(),
        ["/jobs/1/id", "/jobs/2/release", "/jobs/2/work", "/machines"]
    );
    for bad in [json!(null), job("a", 0.0, 0.0, 0.0)] {
        let problem = json!({"machines": 1, "jobs": vec![bad; 500]});
        assert_eq!(server.solve(&problem).pointers().len(), 100);
    }
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let server = Server::start("");
    let profile = with(job("a", 0.0, 1.0, 1.0), json!({"cost_profile": "GPU"}));
    for (change, meant) in [
        (json!({"idlePower": 1}), "idle_power"),
        (json!({"engine": "netwrok"}), "network"),
        (json!({"cost": {"type": "powerlaw"}}), "power_law"),
        (
            json!({"jobs": [profile], "cost_profiles": {"gpu": {"type": "power_law"}}}),
            "gpu",
        ),
    ] {
        let error = server
            .solve(&with(nested(), change))
            .refused(422, "invalid_request");
        let message = error["errors"][0]["message"].as_str().unwrap();
        assert!(
            message.ends_with(&format!("did you mean \"{meant}\"?")),
            "{message}"
        );
    }
}

#[test]
fn energy_beyond_a_float_is_refused_with_advice() {
    let problem = json!({"machines": 1, "jobs": [job("a", 0.0, 1.0, 1e200)]});
    let reply = Server::start("").solve(&problem);
    assert!(!reply.pointers().is_empty());
    assert!(
        reply.text().contains("scale") || reply.text().contains("unit"),
        "{}",
        reply.text()
    );
}

#[test]
fn wrong_paths_methods_and_media_get_error_documents() {
    let server = Server::start("");
    server.get("/v2/solve").refused(404, "not_found");
    server.get("/docs/missing.js").refused(404, "not_found");
    let reply = server.get("/v1/solve");
    reply.refused(405, "method_not_allowed");
    assert_eq!(reply.headers["allow"], "POST");

    let send = |header| server.call("POST /v1/solve", &[header], nested().to_string());
    send("content-type: text/csv").refused(415, "unsupported_media_type");
    send("content-encoding: br").refused(415, "unsupported_media_type");
    send("content-type: application/x-www-form-urlencoded").ok();
    send("content-type: Application/JSON; charset=utf-8").ok();
}
