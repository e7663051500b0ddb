//! The units, dates and durations of job lists.

use serde_json::{Value, json};

use crate::run::{Outcome, file, run, with_file};

/// 2026-03-25 08:00 UTC.
const MORNING: f64 = 1_774_425_600.0;
const HOUR: f64 = 3600.0;

fn convert(flags: &str, list: &str) -> Outcome {
    run(&format!("convert - -m 4 {flags}"), list)
}

/// Release, deadline and work of the first job.
fn first(outcome: &Outcome) -> Value {
    let job = &outcome.json()["jobs"][0];
    json!([job["release"], job["deadline"], job["work"]])
}

#[test]
fn units_in_headers_are_converted_to_seconds() {
    let lists = [
        "Job ID,Release (h),Deadline (h),Work (min)\na,1,3,90",
        "id,release_s,deadline_ms,work_hours\na,3600,10800000,1.5",
        "id;release/min;due [days];Work (core-hours)\na;60;0,125;1,5",
        "release in hours,deadline,work\n1,3,1.5",
        "release,deadline,work (h)\n1,3,1.5",
        "id,release,deadline,work\n,[h],[h],[min]\na,1,3,90",
        "release (hh:mm),deadline (hh:mm),run time (hh:mm)\n1:00,03:00,01:30",
        "release;deadline;work\n1 h;0,125 days;1,5 h",
    ];
    for list in lists {
        let outcome = convert("", list);
        assert_eq!(
            first(&outcome),
            json!([HOUR, 3.0 * HOUR, 1.5 * HOUR]),
            "{list}"
        );
        assert_eq!(outcome.json()["units"]["time"], "s");
    }
    convert("", lists[4])
        .remarks("column 1 (release) are taken to be in h")
        .remarks("numbered from 1");
    convert("", "id,release,deadline,work (GFLOP)\na,0,1,2").remarks("names no unit of time");
}

#[test]
fn the_flag_gives_the_unit_of_plain_numbers() {
    let dated = convert(
        "--time-unit h",
        "release,deadline,work\n2026-03-25 08:00,2026-03-25 12:00,2",
    );
    assert_eq!(
        first(&dated),
        json!([MORNING, MORNING + 4.0 * HOUR, 2.0 * HOUR])
    );
    assert_eq!(dated.json()["units"]["time"], "s");
    let plain = convert("--time-unit h", "release,deadline,work\n8,12,2");
    assert_eq!(first(&plain), json!([8.0, 12.0, 2.0]));
    assert_eq!(plain.json()["units"]["time"], "h");
}

#[test]
fn dates_are_read_as_spreadsheets_save_them() {
    let right = json!([MORNING, MORNING + 4.0 * HOUR, 1.5 * HOUR]);
    let rows = [
        ("3/25/26 8:00,3/25/26 12:00,1:30:00", "its year: 2026"),
        (
            "25-Mar-26 08:00,25.03.26 12:00,0 days 01:30:00",
            "read as UTC",
        ),
        (
            "46106.333333,46106.5,01:30:00",
            "read as a spreadsheet's day numbers",
        ),
        (
            "46106.333333,46106.5,5400",
            "read as a spreadsheet's day numbers",
        ),
        (
            "2026-03-25 08:00,46106.5,5400",
            "read as a spreadsheet's day numbers",
        ),
    ];
    for (row, note) in rows {
        let outcome = convert("", &format!("release,deadline,work\n{row}"));
        assert_eq!(first(outcome.remarks(note)), right, "{row}");
    }
    let in_days = "release,deadline,work\n46106.375,46106.541667,0.0625";
    assert_eq!(
        first(&convert("--time-unit d --time-zone +01:00", in_days)),
        right
    );
    let zoned = "Release (CET),deadline_utc,work\n2026-03-25 09:00,2026-03-25 12:00,5400";
    assert_eq!(first(&convert("", zoned)), right);
}

#[test]
fn numbers_that_only_look_like_days_stay() {
    let list = "release,deadline,work\n45000,50000,01:00:00";
    assert_eq!(
        first(convert("", list).remarks("--time-unit d")),
        json!([45_000.0, 50_000.0, HOUR])
    );
    let tight = convert("--time-unit s", "release,deadline,work\n45000,45001,30");
    assert_eq!(first(&tight), json!([45_000.0, 45_001.0, 30.0]));
}

#[test]
fn a_duration_is_a_run_time_at_the_jobs_own_top_speed() {
    let profiles = file(r#"{"gpu": {"type": "power_law", "max_speed": 7}}"#);
    let convert = |flags: &str, list: &str| {
        let profiles = profiles.path().display();
        let args = format!("convert - -m 4 -c FILE --cost-profiles {profiles} {flags}");
        with_file(&args, "speed,power\n500,1\n3000,9", list)
    };
    let list = "release,deadline,work,cost_profile\n5,99,00:00:10,\n5,99,20,\n5,99,10s,gpu";
    assert_eq!(
        convert("", list).jobs("work"),
        json!([30_000.0, 60_000.0, 70.0])
    );
    let nominal = convert("--nominal-speed 500", list);
    assert_eq!(nominal.jobs("work")[0], 5000.0);
    assert_eq!(
        nominal.jobs("hint")[0],
        json!({"start": 5.0, "speed": 500.0})
    );

    let plain = convert("", "release,deadline,work\n0,99,10");
    assert_eq!(
        plain.remarks("give --nominal-speed 3000").jobs("work"),
        json!([10.0])
    );
    let wide = convert(
        "--deadline stretch:2",
        "release,run time,max_parallelism\n0,10,4",
    );
    assert_eq!(first(&wide), json!([0.0, 20.0, 120_000.0]));
}

#[test]
fn a_column_of_starts_gives_the_hints() {
    let list = "release (min),start,deadline,work\n0,2,9,1\n0,,9,1";
    assert_eq!(
        convert("", list).jobs("hint"),
        json!([{"start": 120.0, "speed": 1.0}, null])
    );
}

#[test]
fn a_stray_quote_is_part_of_a_name() {
    let names = ["\"open", "plain", "disk 5\"", "\"big\" run", "\"", "\"last"];
    let rows = names.map(|name| format!("{name},0,9,1\n")).concat();
    let outcome = convert("", &format!("id,release,deadline,work\n{rows}"));
    assert_eq!(outcome.jobs("id"), json!(names));
}

#[test]
fn a_job_that_took_no_time_is_dropped_and_the_rest_are_planned() {
    let list = "id,release,deadline,work\nreal,0,8,4\nvoid,5,5,0\nback,7,6,1";
    convert("", list).fails(2, "line 3, column 3 (deadline)");
    for preemption in ["", "--no-preemption"] {
        let args = format!("solve - -m 1 -f json --on-infeasible drop {preemption}");
        let answer = run(&args, list).json();
        assert_eq!(
            [
                &answer["unscheduled"][0]["id"],
                &answer["unscheduled"][1]["id"]
            ],
            ["void", "back"]
        );
        assert_eq!(answer["energy"], 1.0);
    }
    convert("--on-infeasible drop", "id,release,deadline,work\na,0,8,0")
        .fails(2, "column 4 (work)");
}
