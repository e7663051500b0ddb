//! Plans without preemption: their lanes, time limits and hang-ups.

use serde_json::{Value, json};

use crate::problems::{job, nested, stream, with};
use crate::server::Server;

const ONE_AT_A_TIME: &str = "--threads=1 --concurrency=1";
const SMALL_RUNNING: &str = r#"running_solves{lane="small_search"}"#;
const MEDIUM_RUNNING: &str = r#"running_solves{lane="medium_search"}"#;
const LARGE_RUNNING: &str = r#"running_solves{lane="large_search"}"#;

/// Jobs that contend for their machines, so that no plan is proved optimal.
fn search(jobs: usize, effort: f64) -> Value {
    let cost = json!({"type": "power_law", "max_speed": 4});
    with(
        stream(jobs),
        json!({"machines": 2, "cost": cost, "preemption": false, "effort": effort}),
    )
}

fn endless_search() -> Value {
    search(50, 1000.0)
}

#[test]
fn a_long_search_holds_up_neither_exact_solves_nor_small_searches() {
    let server = Server::start(ONE_AT_A_TIME);
    let _busy = server.begin(&endless_search());
    server.wait_for(LARGE_RUNNING, 1);
    for problem in [nested(), stream(300), search(5, 0.1)] {
        server.solve(&problem).ok();
    }
    assert_eq!(server.metric(LARGE_RUNNING), 1.0);
}

#[test]
fn a_long_search_does_not_hold_up_an_arrival_in_a_large_planned_queue() {
    let mut jobs = vec![job("new", 0.0, 0.0, 1.0)];
    for start in (1..2000).map(f64::from) {
        let id = format!("{start:0>300}");
        let hint = json!({"hint": {"start": start, "speed": 1, "machines": ["0"]}});
        jobs.push(with(job(&id, start, start + 2.0, 1.0), hint));
    }
    let queue = json!({
        "now": 0, "preemption": false, "on_infeasible": "late", "min_gain": 0.01, "machines": 1,
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 1}]}, "jobs": jobs,
    });
    assert!(queue.to_string().len() > 512 << 10);

    let server = Server::start(ONE_AT_A_TIME);
    let _busy = server.begin(&endless_search());
    server.wait_for(LARGE_RUNNING, 1);
    assert_eq!(server.solve(&queue).ok()["jobs"][0]["start"], 0.0);
    assert_eq!(server.metric(LARGE_RUNNING), 1.0);
}

#[test]
fn either_time_limit_gives_the_best_plan_so_far() {
    for (flags, own_limit) in [("--time-limit=1s", 1_000_000), ("", 1000)] {
        let server = Server::start(flags);
        let problem = with(endless_search(), json!({"time_limit_ms": own_limit}));
        let answer = server.solve(&problem).ok();
        assert_eq!(answer["summary"]["stopped_early"], true);
        assert_eq!(server.metric("searches_stopped_early_total"), 1.0);
        assert_eq!(server.post("/v1/gantt", &problem).status, 200);

        let schedule = json!({"problem": problem, "machines": answer["machines"]});
        assert_eq!(server.post("/v1/verify", &schedule).ok()["valid"], true);
    }
}

#[test]
fn a_search_that_never_left_the_queue_has_no_plan() {
    let server = Server::start(ONE_AT_A_TIME);
    let _busy = server.begin(&endless_search());
    server.wait_for(LARGE_RUNNING, 1);
    let hasty = with(endless_search(), json!({"time_limit_ms": 200}));
    server.solve(&hasty).refused(504, "time_limit_exceeded");
}

#[test]
fn a_hang_up_stops_a_search() {
    let server = Server::start("");
    let client = server.begin(&endless_search());
    server.wait_for(LARGE_RUNNING, 1);
    drop(client);
    server.wait_for("running_solves", 0);
    assert_eq!(server.metric("solve_duration_seconds_count"), 0.0);
}

#[test]
fn a_search_in_a_tiny_body_that_makes_way_gets_the_same_bytes() {
    let problem = search(80, 1.0);
    assert!(problem.to_string().len() < 8 << 10);
    let mut undisturbed = Vec::new();
    slackwatt::solve_json(problem.to_string().as_bytes(), &mut undisturbed).unwrap();

    let server = Server::start(ONE_AT_A_TIME);
    let mut first = server.begin(&problem);
    server.wait_for(SMALL_RUNNING, 1);
    let _second = server.begin(&search(5, 0.1));
    server.wait_for(MEDIUM_RUNNING, 1);
    assert!(first.reply().body == undisturbed);
}
