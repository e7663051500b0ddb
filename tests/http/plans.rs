//! Answers under energy prices, and without preemption.

use serde_json::{Value, json};

use crate::problems::{assert_close, batch, column, job, with};
use crate::server::Server;

#[test]
fn prices_give_bills_and_work_prices() {
    let prices = json!([{"start": 1, "end": 2, "price": 4}, {"start": 0, "end": 1, "price": 1}]);
    let problem = json!({
        "machines": 2, "idle_power": 0.5, "cost": {"type": "power_law", "min_speed": 0.5, "max_speed": 3},
        "jobs": [job("a", 0.0, 2.0, 3.0)], "energy_prices": prices,
    });
    let answer = Server::start("").solve(&problem).ok();
    assert_eq!(answer["status"], "optimal");
    // Speeds 2 and 1 beside an idle machine; flat out, speed 3 and then two idle machines.
    for (pointer, expected) in [
        ("/energy", 10.0),
        ("/bill", 14.5),
        ("/idle_bill", 2.5),
        ("/lower_bound", 14.5),
        ("/jobs/0/bill", 12.0),
        ("/jobs/0/work_price", 12.0),
        ("/summary/baseline_bill", 27.0 + 0.5 + 4.0),
    ] {
        assert_close(answer.pointer(pointer).unwrap(), expected);
    }
}

#[test]
fn a_running_job_keeps_its_machine_and_its_labelled_level() {
    let answer = Server::start("").solve(&batch()).ok();
    assert_eq!(answer["solver"], "batch");
    assert_eq!(answer["summary"]["stopped_early"], false);
    assert_eq!(answer["jobs"][1]["label"], "turbo");
    let kept = json!({"job": "b", "start": 1.0, "end": 2.0, "speed": 3.0, "label": "turbo"});
    let spare = answer["machines"][2]["segments"].as_array().unwrap();
    assert!(spare.contains(&kept), "{answer}");
}

#[test]
fn jobs_that_fit_only_with_a_pause_are_unplaced_or_dropped() {
    let urgent = with(job("urgent", 1.0, 2.0, 1.0), json!({"priority": 1}));
    let problem = json!({
        "machines": 1, "preemption": false,
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 1}]},
        "jobs": [job("long", 0.0, 3.0, 2.0), urgent],
    });
    let server = Server::start("");
    let error = server.solve(&problem).refused(422, "no_plan_found");
    let [unplaced] = &error["unplaced"].as_array().unwrap()[..] else {
        panic!("{error}");
    };
    assert!(unplaced["reason"].is_string());
    assert!(
        error["detail"]
            .as_str()
            .unwrap()
            .contains(&unplaced["id"].to_string())
    );

    let answer = server
        .solve(&with(problem, json!({"on_infeasible": "drop"})))
        .ok();
    assert_eq!(column(&answer["unscheduled"], "id"), json!(["long"]));
}

#[test]
fn a_search_that_runs_out_of_time_answers_with_its_best_plan() {
    let mut random = fastrand::Rng::with_seed(1);
    let jobs = (0..40).map(|i| job(&i.to_string(), 0.0, 20.0 + f64::from(i), 1.0 + random.f64()));
    let problem = json!({
        "machines": 2, "preemption": false, "jobs": jobs.collect::<Value>(),
        "effort": 1e9, "time_limit_ms": 2000,
    });
    let answer = Server::start("").solve(&problem).ok();
    assert_eq!(answer["summary"]["stopped_early"], true);
    assert_eq!(answer["jobs"].as_array().unwrap().len(), 40);
}
