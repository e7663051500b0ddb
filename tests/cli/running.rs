//! A cluster that is running, in the summary, the chart, the CSV and `convert`.

use roxmltree::Document;
use serde_json::{Value, json};

use crate::chart::{assert_says, bar, chart, metadata, paths};
use crate::run::{run, with_file};

/// At 10 the first job has two hours left, so the second ends at 15 and is two hours late.
fn queue() -> Value {
    json!({
        "machines": 1, "now": 10, "preemption": false, "on_infeasible": "late",
        "units": {"time": "h", "power": "kW"},
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 2}]},
        "jobs": [
            {"id": "a", "release": 0, "deadline": 20, "work": 6, "running": {"since": 6}},
            {"id": "b", "release": 0, "deadline": 13, "work": 3},
        ],
    })
}

#[test]
fn the_summary_counts_from_now_and_names_the_late() {
    run("solve - -f summary", queue().to_string())
        .prints("2 jobs on 1 machine, 1 job late")
        .prints("Now     10, with 1 job running")
        .prints("Saving  0 J, or 0.0% of the 10 kWh that it takes at top speed")
        .prints("\nLate\nb: by 2 h");
}

#[test]
fn the_chart_begins_now_and_marks_running_and_late_jobs() {
    let svg = chart(&queue());
    let svg = Document::parse(&svg).unwrap();
    assert_eq!(metadata(&svg)["whole"], json!([10.0, 20.0]));
    bar(&svg, "a: 10 to 12 at speed 1; already running");
    bar(&svg, "b: 12 to 15 at speed 1; late by 2 h");
    assert_eq!(paths(&svg, "job late").len(), 1);
    assert_says(&svg, "the plan begins now");
}

#[test]
fn the_csv_gives_lateness_and_machines() {
    let csv = run("solve - -f csv --no-segments", queue().to_string());
    let csv = csv.text().replace('"', "");
    let rows: Vec<Vec<&str>> = csv.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(rows[0][7..9], ["lateness", "machines"]);
    assert_eq!(
        [&rows[1][7..9], &rows[2][7..9]],
        [["0.0", "0"], ["2.0", "0"]]
    );
}

#[test]
fn late_is_a_value_of_the_flag_and_a_cap_holds_past_the_deadlines() {
    let list = "id,release,deadline,work\na,0,1,4\nb,0,1,4";
    let flags = "-m 2 -c FILE --no-preemption --on-infeasible late --power-cap 1";
    let answer = with_file(&format!("solve - {flags}"), "speed,power\n1,1", list);
    let lateness = answer.jobs("lateness");
    assert!(
        lateness == json!([3.0, 7.0]) || lateness == json!([7.0, 3.0]),
        "{lateness}"
    );
}

#[test]
fn prices_from_a_file_are_needed_only_from_now() {
    let prices = "start,end,price\n9,11,1\n11,12,4";
    let converted = with_file("convert - -p FILE", prices, &queue().to_string());
    assert_eq!(
        converted.json()["energy_prices"].as_array().unwrap().len(),
        2
    );
    // A late job may reach nine hours past the last deadline, at 20, but no further.
    let prices = "start,end,price\n9,20,1\n20,29,2\n29,99,3";
    let converted = with_file("convert - -p FILE", prices, &queue().to_string());
    assert_eq!(converted.json()["energy_prices"][1]["price"], 2.0);
    assert_eq!(converted.json()["energy_prices"].get(2), None);
}

#[test]
fn convert_loses_no_field() {
    let table = json!({"type": "table", "static_power": 1.0, "levels": [
        {"speed": 1.0, "power": 5.0, "label": "slow"},
        {"speed": 2.0, "power": 25.0, "label": "dear"},
        {"speed": 2.0, "power": 20.0},
    ]});
    let problem = json!({
        "machines": [
            {"id": "rack", "count": 2, "unavailable": [{"start": 5.0, "end": 6.0}]},
            {"id": "spare/", "asleep": true},
        ],
        "now": 1.0, "idle_power": 2.0, "cost": table, "cost_profiles": {"gpu": table},
        "sleep": {"power": 1.0, "down": {"time": 1.0, "power": 3.0},
            "up": {"time": 2.0, "power": 4.0}, "least_time": 5.0},
        "units": {"time": "h", "power": "kW", "price": "EUR/MWh", "time_zone": "Europe/Berlin"},
        "solver": "batch", "engine": "network", "on_infeasible": "late", "one_speed_per_job": true,
        "include_segments": false, "preemption": false, "effort": 2.0, "min_gain": 0.5,
        "time_limit_ms": 5000,
        "power_caps": [{"start": 0.0, "end": 9.0, "power": 99.0}],
        "energy_prices": [{"start": 0.0, "end": 9.0, "price": -1.0}],
        "jobs": [
            {"id": "a", "release": 0.0, "deadline": 9.0, "work": 4.0, "priority": 2.0,
                "running": {"speed": 1.0, "since": 0.5, "machines": ["rack/1"]}},
            {"id": "b", "release": 0.0, "deadline": 9.0, "work": 4.0, "cost_profile": "gpu",
                "max_parallelism": 2, "after": ["a"],
                "hint": {"start": 6.0, "speed": 2.0, "machines": ["rack/0", "spare/"]}},
            {"id": "c", "release": 0.0, "deadline": 9.0, "work": 4.0, "cost": {"type": "polynomial",
                "terms": [{"coefficient": 1.0, "exponent": 2.0}], "min_speed": 0.5, "max_speed": 3.0}},
        ],
    });
    assert_eq!(run("convert -", problem.to_string()).json(), problem);
}
