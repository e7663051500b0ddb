//! `/v1/verify`.

use serde_json::{Value, json};

use crate::problems::{assert_close, batch, column, nested, priced, rich, stream, with};
use crate::server::Server;

fn segment(job: &str, start: f64, end: f64, speed: f64) -> Value {
    json!({"job": job, "start": start, "end": end, "speed": speed})
}

fn verify(machines: Value) -> Value {
    let body = json!({"machines": machines, "problem": nested()});
    Server::start("").post("/v1/verify", &body).ok()
}

#[test]
fn a_saved_answer_is_valid_as_it_is() {
    let server = Server::start("");
    for problem in [nested(), rich(), priced(), batch(), stream(500)] {
        let answer = server.solve(&problem).ok();
        let body = json!({"problem": problem, "machines": answer["machines"]});
        let verdict = server.post("/v1/verify", &body).ok();
        assert_eq!(verdict["valid"], true, "{verdict}");
        assert_close(&verdict["energy"], answer["energy"].as_f64().unwrap());
    }
}

#[test]
fn segments_and_machines_may_have_the_extra_fields_that_the_spec_allows() {
    let outer = with(segment("outer", 0.0, 4.0, 1.0), json!({"note": [{}]}));
    let segments = [outer, segment("inner", 4.0, 6.0, 2.0)];
    let verdict = verify(json!([{"id": "0", "rack": 7, "segments": segments}]));
    assert_eq!(verdict["valid"], true);
}

#[test]
fn a_hurried_schedule_gets_its_excess() {
    let segments = [
        segment("inner", 4.0, 6.0, 2.0),
        segment("outer", 0.0, 4.0, 1.0),
    ];
    let verdict = verify(json!([{"id": "0", "segments": segments}]));
    assert_eq!(verdict["valid"], true);
    assert_close(&verdict["energy"], 20.0);
    assert_close(&verdict["optimal_energy"], 17.0);
    assert_close(&verdict["excess"], 3.0);
}

#[test]
fn a_verdict_does_not_need_the_optimum() {
    // At its best the job would run for less than the spacing of Unix seconds.
    let now = 1.8e9;
    let problem = json!({
        "machines": 1,
        "cost": {"type": "power_law", "min_speed": 1},
        "jobs": [{"id": "blink", "release": now, "deadline": now + 1.0, "work": 1e-12}],
    });
    let server = Server::start("");
    assert_eq!(server.solve(&problem).pointers(), ["/jobs/0/work"]);

    let machines = json!([{"id": "0", "segments": [segment("blink", now, now + 1.0, 1.0)]}]);
    let body = json!({"problem": problem, "machines": machines});
    let verdict = server.post("/v1/verify", &body).ok();
    assert_eq!(
        column(&verdict["violations"], "kind"),
        json!(["work_exceeded"])
    );
    assert_close(&verdict["energy"], 1.0);
    assert_eq!(verdict.get("optimal_energy"), None);
    assert_eq!(verdict.get("excess"), None);
}

#[test]
fn a_solver_that_does_not_fit_is_refused() {
    let server = Server::start("");
    for (machines, solver, preemption) in [
        (2, "single_machine", true),
        (1, "batch", true),
        (1, "single_machine", false),
    ] {
        let problem =
            json!({"machines": machines, "jobs": [], "solver": solver, "preemption": preemption});
        let reply = server.post("/v1/verify", &json!({"problem": problem, "machines": []}));
        assert_eq!(reply.pointers(), ["/problem/solver"]);
    }
}

#[test]
fn violations_go_by_name() {
    let segments = [
        segment("outer", 0.0, 4.0, 1.0),
        segment("inner", 4.5, 6.5, 2.0),
        segment("ghost", 8.0, 9.0, 1.0),
    ];
    let elsewhere = [segment("outer", 7.0, 9.0, 1.0)];
    let verdict =
        verify(json!([{"id": "0", "segments": segments}, {"id": "1", "segments": elsewhere}]));
    assert_eq!(
        (&verdict["valid"], &verdict["violation_count"]),
        (&json!(false), &json!(3))
    );
    for (field, expected) in [
        (
            "kind",
            json!(["unknown_job", "unknown_machine", "after_deadline"]),
        ),
        ("job", json!(["ghost", "outer", "inner"])),
        ("machine", json!(["0", "1", "0"])),
        ("time", json!([8.0, 7.0, 6.0])),
        ("amount", json!([1.0, 2.0, 0.5])),
    ] {
        assert_eq!(column(&verdict["violations"], field), expected);
    }
}

#[test]
fn a_plan_without_preemption_gets_its_bill_and_a_named_comparison() {
    let prices = json!([{"start": 0, "end": 10, "price": 2}]);
    let caps = json!([{"start": 0, "end": 10, "power": 7}]);
    let problem = with(
        nested(),
        json!({"preemption": false, "energy_prices": prices, "power_caps": caps}),
    );
    let segments = [
        segment("outer", 0.0, 4.0, 1.0),
        segment("inner", 4.0, 6.0, 2.0),
    ];
    let body = json!({"problem": problem, "machines": [{"id": "0", "segments": segments}]});
    let verdict = Server::start("").post("/v1/verify", &body).ok();
    assert_eq!(
        column(&verdict["violations"], "kind"),
        json!(["over_power_cap"])
    );
    assert_eq!(column(&verdict["violations"], "job"), json!(["inner"]));
    assert_eq!(verdict["relaxation"], "preemption");
    assert_close(&verdict["bill"], 40.0);
    assert_close(&verdict["optimal_bill"], 34.0);
    assert_close(&verdict["excess"], 6.0);
}

#[test]
fn faults_point_into_either_half() {
    let mut problem = nested();
    problem["jobs"][1]["work"] = json!(0);
    let machines = json!([{"id": "0", "segments": [{"job": "outer", "start": 0, "end": 1}]}]);
    let server = Server::start("");
    let reply = server.post(
        "/v1/verify",
        &json!({"problem": problem, "machines": machines}),
    );
    assert_eq!(
        reply.pointers(),
        ["/machines/0/segments/0/speed", "/problem/jobs/1/work"]
    );
    assert_eq!(
        server.post("/v1/verify", &json!({})).pointers(),
        ["/machines", "/problem"]
    );
}
