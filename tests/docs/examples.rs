//! Every example request does what its recipe says.

use serde_json::Value;

use crate::repository::{answer, files, request};

fn example(name: &str) -> Value {
    request(format!("examples/{name}.json"))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

#[track_caller]
fn assert_close(actual: &Value, expected: f64) {
    assert!(
        (number(actual) - expected).abs() <= 1e-9 * expected,
        "{actual} is not {expected}"
    );
}

#[test]
fn every_example_is_solved_but_the_infeasible_one() {
    for path in files("examples", "json") {
        let request = request(&path);
        let answer = answer(&request);
        if path.ends_with("infeasible.json") {
            assert_eq!(answer["code"], "infeasible");
            continue;
        }
        let most_gap = if request["one_speed_per_job"] == true || request["preemption"] == false {
            0.1
        } else {
            1e-9
        };
        let proved = answer["gap"].as_f64().is_some_and(|gap| gap <= most_gap);
        assert!(proved, "{} gives {answer}", path.display());
    }
}

#[test]
fn ten_minutes_at_the_nominal_frequency_are_twenty_at_half_of_it() {
    let request = example("nominal-frequency");
    assert_close(&request["jobs"][0]["work"], 600.0 * 2.4);
    assert_close(&answer(&request)["energy"], 1200.0 * 5.0 * 1.2_f64.powi(3));
}

#[test]
fn compression_takes_time_from_the_cheaper_job_first() {
    // Seven units must go: all four that the draft can spare at 3, then three at 5.
    assert_close(
        &answer(&example("compression"))["energy"],
        4.0 * 3.0 + 3.0 * 5.0,
    );
}

#[test]
fn the_new_plan_holds_the_work_that_the_old_one_left() {
    const NOW: f64 = 2.0;
    let (before, after) = (example("basic"), example("replan"));
    let plan = answer(&before);
    for job in items(&before["jobs"]) {
        let segments = items(&plan["machines"]).flat_map(|machine| items(&machine["segments"]));
        let done_in = |segment: &Value| {
            (number(&segment["end"]).min(NOW) - number(&segment["start"])).max(0.0)
                * number(&segment["speed"])
        };
        let done: f64 = segments
            .filter(|segment| segment["job"] == job["id"])
            .map(done_in)
            .sum();
        match items(&after["jobs"]).find(|again| again["id"] == job["id"]) {
            None => assert_close(&job["work"], done),
            Some(again) => {
                assert_close(&again["work"], number(&job["work"]) - done);
                assert_close(&again["release"], number(&job["release"]).max(NOW));
                assert_eq!(again["deadline"], job["deadline"]);
            }
        }
    }
}
