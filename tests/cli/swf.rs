//! SWF logs: jobs in parts, statuses, and the log's own clock.

use serde_json::json;

use crate::run::{run, with_file};

/// Each row is a job's number, submit time, wait, run time, processors and status.
fn log(header: &str, rows: &[[i64; 6]]) -> String {
    let rows = rows.iter().map(|[job, submit, wait, run, width, status]| {
        format!("{job} {submit} {wait} {run} {width} -1 -1 2 -1 -1 {status} 1 1 1 1 1 -1 -1\n")
    });
    format!("{header}\n{}", rows.collect::<String>())
}

#[test]
fn parts_without_a_summary_are_joined() {
    let rows = [
        [1, 0, 10, 60, 6, 2],
        [2, 20, 50, 30, 6, 1],
        [1, -1, 30, 40, 3, 4],
    ];
    let outcome = run("convert - --deadline stretch:1", log("", &rows));
    assert_eq!(outcome.jobs("work"), json!([480.0, 180.0]));
    assert_eq!(outcome.jobs("deadline"), json!([140.0, 100.0]));
    assert_eq!(outcome.json()["machines"], 6);
    outcome.remarks("1 job logged in parts");
}

#[test]
fn a_summary_stands_for_its_parts_which_show_its_finish() {
    let rows = [
        [1, 0, 10, 60, 2, 2],
        [1, 0, 10, 100, 2, 1],
        [1, -1, 500, 40, 2, 3],
    ];
    let outcome = run("convert - --deadline delay:5", log("", &rows));
    assert_eq!(outcome.jobs("work"), json!([200.0]));
    assert_eq!(outcome.jobs("deadline"), json!([615.0]));
}

#[test]
fn exit_codes_are_no_parts() {
    let rows = [2, 3, 4, 255].map(|code| [code, 0, 0, 10, 1, code]);
    let outcome = run("convert -", log("", &rows));
    assert_eq!(outcome.jobs("id"), json!(["2", "3", "4", "255"]));
    outcome.remarks("3 jobs with a status of 2 to 4 and no other row");
}

#[test]
fn what_is_unknown_is_noted() {
    let outcome = run(
        "convert -",
        log("", &[[1, 0, -1, 10, 1, 1], [2, 0, 0, 10, -1, 1]]),
    );
    assert_eq!(outcome.jobs("work"), json!([10.0, 20.0]));
    outcome
        .remarks("an unknown wait: taken to start when submitted (job 1)")
        .remarks("given the processors requested (job 2)");
}

#[test]
fn dates_are_in_the_logs_zone_unless_another_is_given() {
    // 2025-07-01 at 00:00, 06:30, 07:30 and 08:30 UTC.
    let rows = [0, 23_400, 27_000, 30_600].map(|submit| [submit, submit, 0, 10, 1, 1]);
    let from_midnight = |header: &str, flags: &str| {
        let log = log(&format!("; UnixStartTime: 1751328000\n{header}"), &rows);
        let outcome = run(&format!("convert - --from 2025-07-01 {flags}"), log);
        json!([outcome.jobs("id")[0], outcome.json()["units"]["time_zone"]])
    };
    let pacific = "; TimeZone: -28800\n; TimeZoneString: US/Pacific";
    assert_eq!(from_midnight(pacific, ""), json!(["27000", "US/Pacific"]));
    assert_eq!(
        from_midnight(pacific, "--time-zone UTC"),
        json!(["0", "UTC"])
    );
    for header in ["; TimeZone: -8", &pacific.replace("US/Pacific", "Atlantis")] {
        assert_eq!(from_midnight(header, ""), json!(["30600", "-08:00"]));
    }
    assert_eq!(from_midnight("", ""), json!(["0", null]));
}

#[test]
fn times_count_from_the_header_above_them() {
    let release = |text: String| run("convert -", text).jobs("release");
    let export = |origin: &str, submit| log(origin, &[[1, submit, 0, 10, 1, 1]]);
    let (first, second) = ("; UnixStartTime: 1000000000", "; UnixStartTime: 1000000500");
    assert_eq!(
        release(export(first, 7) + &export(second, 7) + &export(first, 7)),
        json!([1000000007.0, 1000000507.0])
    );
    assert_eq!(release(export(first, 1000000007)), json!([1000000007.0]));
    let dated = "; StartTime: Sun Sep 9 03:46:40 CEST 2001\n; TimeZoneString: Europe/Paris";
    assert_eq!(release(export(dated, 7)), json!([1000000007.0]));
}

#[test]
fn prices_that_name_no_zone_are_in_the_logs() {
    let header = "; UnixStartTime: 1751328000\n; TimeZoneString: Asia/Tokyo";
    let prices = "time,price\n2025-07-01 08:00,1\n2025-07-01 09:00,2\n2025-07-01 10:00,3";
    let outcome = with_file(
        "convert - -p FILE",
        prices,
        &log(header, &[[1, 0, 0, 10, 1, 1]]),
    );
    assert_eq!(outcome.json()["energy_prices"][0]["price"], 2.0);
}
