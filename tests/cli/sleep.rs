//! `--sleep`: where its figures come from, and how the summary, the chart and the CSV show it.

use roxmltree::Document;
use serde_json::json;

use crate::chart::{assert_says, bar, height};
use crate::run::{Outcome, run, with_file};

/// On two processors, one runs in the first hour and in the fourth. At 400 W busy and 50 W idle
/// that is 1.1 kWh.
const LOG: &str = "\
; MaxProcs: 2
1 0 0 3600 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1
2 10800 0 3600 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";
const POWER: &str = "speed,power (W)\n1,100\n2,400\nidle,50\noff,10";
const AT_ONCE: &str = "--shutdown-time 0 --boot-time 0";

fn solve(flags: &str) -> Outcome {
    with_file(&format!("solve - -c FILE {flags}"), POWER, LOG)
}

#[test]
fn without_the_flag_nothing_sleeps() {
    let converted = with_file("convert - -c FILE", POWER, LOG);
    assert_eq!(converted.json().get("sleep"), None);
    converted.remarks("never switched off without --sleep");
}

#[test]
fn a_flag_outranks_the_power_file_and_that_the_typical_server() {
    let table = "frequency (MHz),power (W),time (min)\n\
                 1000,100,\n2000,400,\nidle,95,\noff,10,\nboot,120,2.5";
    let converted = with_file(
        "convert - -c FILE --boot-power 130 --least-sleep 10min",
        table,
        LOG,
    );
    assert_eq!(
        converted.json()["sleep"],
        json!({"power": 10.0, "down": {"time": 6.1, "power": 101.0},
            "up": {"time": 150.0, "power": 130.0}, "least_time": 600.0})
    );
    // The column of times says nothing of speeds.
    assert_eq!(converted.json()["cost"]["levels"][0]["speed"], 1000.0);
    converted
        .remarks("a typical server's (--shutdown-time, --shutdown-power)")
        .remarks("only whole nodes sleep");
}

#[test]
fn the_typical_sleep_follows_the_problems_idle_power_and_unit_of_time() {
    let problem = json!({"machines": 1, "idle_power": 190, "units": {"time": "min"}, "jobs": []});
    let sleep = run("convert - --sleep", problem.to_string()).json()["sleep"].take();
    assert_eq!(
        [&sleep["power"], &sleep["up"]["power"], &sleep["up"]["time"]],
        [19.5, 250.0, 2.525]
    );
}

#[test]
fn a_problems_own_sleep_keeps_what_no_flag_replaces() {
    let problem = json!({"machines": 1, "idle_power": 5, "sleep": {"power": 1}, "jobs": []});
    let converted = run("convert - --least-sleep 7", problem.to_string());
    assert_eq!(
        converted.json()["sleep"],
        json!({"power": 1.0, "least_time": 7.0})
    );
}

#[test]
fn a_bad_figure_is_traced_to_its_flag_or_row() {
    solve("--sleep-power 60").fails(2, "--sleep-power: ");
    solve("--boot-time -5").fails(2, "--boot-time: ");
    solve("--sleep --idle-power 5").fails(2, "the rows off, shutdown and boot: ");
    with_file(
        "convert - -c FILE --sleep",
        &format!("{POWER}\nstandby,20"),
        LOG,
    )
    .fails(2, "line 6");
}

#[test]
fn sleep_alone_is_told_apart_from_the_plan_whatever_the_deadlines() {
    // Sleep alone saves 40 W for six hours. At half speed a job then adds 2 × 90 Wh, not 390.
    for rule in ["stretch:2", "delay:400h"] {
        solve(&format!("-f summary {AT_ONCE} --deadline {rule}"))
            .prints("Saving  0.66 kWh, or 60.0% of what the period took")
            .prints("0.24 kWh, or 21.8% from sleep alone")
            .prints("0.42 kWh, or 38.2% more from the plan");
    }
    solve(&format!("-f summary {AT_ONCE} --already-sleeps"))
        .prints("Energy  0.86 kWh as logged, 0.44 kWh as planned")
        .prints("Peak    410 W as logged, 110 W as planned")
        .prints("Saving  0.42 kWh, or 48.8%");
}

#[test]
fn waking_is_paid_for_in_the_baseline_as_in_the_plan() {
    // One processor sleeps to the end: 160 Wh. The other saves 60 Wh, and wakes for 10 more than idling.
    solve("-f summary --deadline stretch:1 --shutdown-time 0 --boot-time 30min --boot-power 70")
        .prints("0.21 kWh, or 19.1% from sleep alone")
        .prints("0 J, or 0.0% more from the plan")
        .prints("Sleep   2 sleeps, for 75.0% of the machines' time");
}

#[test]
fn the_chart_shows_each_sleep_and_its_draw() {
    let drawn = solve(&format!("-f svg --deadline stretch:1 {AT_ONCE}"));
    let svg = Document::parse(drawn.text()).unwrap();
    bar(&svg, "asleep: 3,600 to 10,800");
    for words in ["asleep", "from sleep alone", "2 sleeps"] {
        assert_says(&svg, words);
    }
    let watt = height(&svg, "power", "shared", 1800.0) / 410.0;
    for (class, watts) in [("power", 20.0), ("baseline", 100.0)] {
        let drawn = height(&svg, class, "shared", 7200.0) / watt;
        assert!((drawn - watts).abs() < 1.0, "{class}: {drawn}");
    }
}

#[test]
fn the_csv_has_a_row_for_each_sleep() {
    let csv =
        solve("-f csv --deadline stretch:1 --shutdown-time 0 --boot-time 30min --boot-power 70");
    let csv = csv.text().replace('"', "");
    assert!(
        csv.starts_with("machine,job,start,end,speed,label,state,energy (kWh)\n"),
        "{csv}"
    );
    let row = csv
        .lines()
        .find(|row| row.contains(",,3600.0,10800.0,,,sleep,"));
    let energy: f64 = row.unwrap().rsplit(',').next().unwrap().parse().unwrap();
    assert!((energy - 0.05).abs() < 1e-12, "{energy}");
}
