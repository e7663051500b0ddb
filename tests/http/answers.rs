//! What a good request gets.

use serde_json::json;

use crate::problems::{assert_close, column, job, nested, rich, stream, with};
use crate::server::Server;

#[test]
fn a_problem_gets_its_schedule_proof_and_timings() {
    let reply = Server::start("").solve(&nested());
    let answer = reply.ok();
    assert_eq!(answer["solver"], "single_machine");
    assert_eq!(answer["status"], "optimal");
    assert_close(&answer["energy"], 17.0);
    assert_close(&answer["lower_bound"], 17.0);
    assert_close(&answer["jobs"][0]["speed"], 0.5);
    assert_eq!(
        column(&answer["machines"][0]["segments"], "job"),
        json!(["outer", "inner", "outer"])
    );
    assert!(answer.get("unscheduled").is_none());
    let timing = reply.headers["server-timing"].split(", ");
    let phases: Vec<&str> = timing
        .map(|phase| phase.split_once(";dur=").unwrap().0)
        .collect();
    assert_eq!(phases, ["queue", "parse", "solve", "write"]);
}

#[test]
fn machines_and_jobs_keep_their_names_and_order() {
    let server = Server::start("");
    let answer = server.solve(&rich()).ok();
    assert_eq!(
        column(&answer["machines"], "id"),
        json!(["rack/0", "rack/1", "spare"])
    );
    assert_eq!(column(&answer["jobs"], "id"), json!(["a", "b", "c", "d"]));
    assert!(answer["summary"]["savings"].is_number());

    let odd = "</svg>\"\\\n\u{0}é😀";
    let problem = r#"{"machines": 2.0, "jobs": [
        {"id": 123456789012345678901234567890, "release": 0, "deadline": 1, "work": 1},
        {"id": ODD, "release": 0, "deadline": 1, "work": 1}]}"#;
    let problem = problem.replace("ODD", &json!(odd).to_string());
    let answer = server.call("POST /v1/solve", &[], problem).ok();
    assert_eq!(
        column(&answer["jobs"], "id"),
        json!(["123456789012345678901234567890", odd])
    );
    assert_eq!(column(&answer["machines"], "id"), json!(["0", "1"]));
}

#[test]
fn a_request_without_prices_or_labels_gets_none_of_their_fields() {
    let server = Server::start("");
    let plain = server.solve(&rich());
    for field in [
        "bill",
        "work_price",
        "label",
        "shadow_prices",
        "stopped_early",
    ] {
        assert!(!plain.text().contains(field), "{field}");
    }
    // With preemption, none of these changes the plan.
    let units = json!({"time": "s", "power": "W", "price": "EUR/MWh"});
    let mut problem = with(
        rich(),
        json!({"units": units, "effort": 3, "power_caps": []}),
    );
    problem["jobs"][0]["hint"] = json!({"start": 1, "speed": 2});
    problem["jobs"][1]["running"] = json!({"speed": 1, "machines": ["rack/1"]});
    let mut answer = server.solve(&problem).ok();
    let summary = answer["summary"].as_object_mut().unwrap();
    assert!(summary.remove("in_units").is_some());
    assert_eq!(answer, plain.ok());
}

#[test]
fn segments_and_jobs_on_one_level_repeat_its_label() {
    let level = |speed, power, label| json!({"speed": speed, "power": power, "label": label});
    let table = |levels| json!({"type": "table", "levels": levels});
    let own = table(json!([level(1, 1, json!(1_800_000))]));
    let problem = json!({
        "machines": 1,
        "cost": table(json!([
            level(2, 9, json!("wasteful")), level(2, 4, json!("\"fast\"")), level(1, 1, json!("slow")),
            level(3, 20, json!("dearer")), level(3, 12, json!(null)),
        ])),
        "jobs": [
            job("mixed", 0.0, 2.0, 3.0), job("hurried", 2.0, 3.0, 2.0), job("top", 3.0, 4.0, 3.0),
            with(job("own", 4.0, 5.0, 1.0), json!({"cost": own})),
        ],
    });
    let server = Server::start("");
    let answer = server.solve(&problem).ok();
    assert_eq!(
        column(&answer["jobs"], "label"),
        json!([null, "\"fast\"", null, "1800000"])
    );
    let segments = answer["machines"][0]["segments"].as_array().unwrap();
    assert_eq!(segments.len(), 5);
    for segment in segments {
        let expected = match (segment["job"].as_str(), segment["speed"].as_f64()) {
            (Some("own"), _) => Some("1800000"),
            (_, Some(1.0)) => Some("slow"),
            (_, Some(2.0)) => Some("\"fast\""),
            _ => None,
        };
        assert_eq!(segment["label"].as_str(), expected, "{segment}");
    }
    let body = json!({"problem": problem, "machines": answer["machines"]});
    assert_eq!(server.post("/v1/verify", &body).ok()["valid"], true);
}

#[test]
fn null_means_absent() {
    let server = Server::start("");
    let mut problem = with(
        nested(),
        json!({"cost": null, "solver": null, "time_limit_ms": null}),
    );
    problem["jobs"][0]["cost_profile"] = json!(null);
    assert_eq!(server.solve(&problem).body, server.solve(&nested()).body);
}

#[test]
fn jobs_that_do_not_fit_are_named_or_dropped() {
    let server = Server::start("");
    let urgent = with(job("urgent", 0.0, 4.0, 3.0), json!({"priority": 1}));
    let problem = json!({
        "machines": 1, "cost": {"type": "power_law", "max_speed": 1},
        "jobs": [job("later", 8.0, 9.0, 0.5), job("casual", 0.0, 4.0, 2.0), urgent],
    });
    let error = server.solve(&problem).refused(422, "infeasible");
    assert_eq!(error["conflict"]["jobs"], json!(["casual", "urgent"]));
    assert_close(&error["conflict"]["speedup_needed"], 1.25);
    let detail = error["detail"].as_str().unwrap();
    for words in [r#""casual" and "urgent" need 5 "#, "only 4", "by 25%"] {
        assert!(detail.contains(words), "{detail}");
    }

    let lenient = json!({"on_infeasible": "drop", "include_segments": false});
    let answer = server.solve(&with(problem, lenient)).ok();
    assert_eq!(column(&answer["jobs"], "id"), json!(["later", "urgent"]));
    assert_eq!(column(&answer["unscheduled"], "id"), json!(["casual"]));
    assert!(answer["unscheduled"][0]["reason"].is_string() && answer.get("machines").is_none());
}

#[test]
fn a_job_that_gets_no_time_at_all_is_told_why() {
    let server = Server::start("");
    let capped = json!({"cost": {"type": "power_law", "max_speed": 1}});
    let jobs = [
        with(job("full", 0.0, 2.0, 2.0), capped),
        job("starved", 0.0, 2.0, 1.0),
    ];
    let down = json!([{"id": "m", "unavailable": [{"start": 0, "end": 2}]}]);
    for (machines, words) in [
        (json!(1), "no time at all"),
        (down, "no machine is available"),
    ] {
        let reply = server.solve(&json!({"machines": machines, "jobs": jobs}));
        let error = reply.refused(422, "infeasible");
        assert!(error["detail"].as_str().unwrap().contains(words), "{error}");
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let problem = stream(8000);
    let [one, four] =
        ["--threads=1", "--threads=4"].map(|flags| Server::start(flags).solve(&problem));
    assert_eq!(one.ok()["jobs"].as_array().unwrap().len(), 8000);
    assert!(one.body == four.body);
}

#[test]
fn twins_keep_their_results_in_any_order() {
    let server = Server::start("");
    let mut jobs = ["a", "b", "c"].map(|id| job(id, 0.0, 3.0, 2.0));
    let forwards = server.solve(&json!({"machines": 2, "jobs": jobs})).ok();
    jobs.reverse();
    let backwards = server.solve(&json!({"machines": 2, "jobs": jobs})).ok();
    assert_eq!(forwards["machines"], backwards["machines"]);
}

#[test]
fn the_chart_and_the_page_are_served() {
    let server = Server::start("");
    let chart = server.post("/v1/gantt", &rich());
    assert_eq!(chart.headers["content-type"], "image/svg+xml");
    let text = chart.text();
    assert!(roxmltree::Document::parse(&text).is_ok() && text.contains("rack/1"));
    assert!(server.get("/").headers["content-type"].starts_with("text/html"));
}
