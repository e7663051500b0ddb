//! A log's saving is a share of what its period really took, in every view.

use serde_json::{Value, json};

use crate::run::{run, with_file};

/// Two processors for two hours and one for the first of them, on four: 5 busy hours at 400 W and
/// 3 idle ones at 50 W are 2.15 kWh. The first job was submitted a year before it could start.
const LOG: &str = "\
; UnixStartTime: 1704067200
; MaxProcs: 4
1 0 31622400 7200 2 -1 -1 2 9000000 -1 1 1 1 -1 1 1 -1 -1
2 31622400 0 3600 1 -1 -1 1 3600 -1 1 1 1 -1 1 1 -1 -1";
const TABLE: &str =
    r#"{"type": "table", "levels": [{"speed": 1, "power": 150}, {"speed": 2, "power": 400}]}"#;
const JOULES_PER_KWH: f64 = 3.6e6;

fn solve(flags: &str) -> crate::run::Outcome {
    with_file(
        &format!("solve - -c FILE --power-unit W {flags}"),
        TABLE,
        LOG,
    )
}

fn against_hints(flags: &str) -> Value {
    solve(flags).json()["summary"]["against_hints"].take()
}

#[track_caller]
fn assert_kwh(joules: &Value, kwh: f64) {
    let found = joules.as_f64().unwrap() / JOULES_PER_KWH;
    assert!((found - kwh).abs() < 1e-9, "{found}, not {kwh}");
}

#[test]
fn no_deadline_rule_and_no_old_submit_changes_what_the_log_took() {
    // An hour of work adds 350 Wh to idle power at top speed, and 200 Wh at half of it.
    for (rule, hours_slowed) in [
        ("stretch:2", 5.0),
        ("delay:400h", 5.0),
        ("limit", 4.0),
        ("stretch:1", 4.0),
    ] {
        let flags = format!("--idle-power 50 --deadline {rule}");
        let (saved, hinted) = (0.15 * hours_slowed, against_hints(&flags));
        assert_eq!(
            [&hinted["start"], &hinted["end"]],
            [1_735_689_600.0, 1_735_696_800.0]
        );
        assert_kwh(&hinted["energy"], 2.15);
        assert_kwh(&hinted["energy_saved"], saved);
        assert!((hinted["share"].as_f64().unwrap() - saved / 2.15).abs() < 1e-9);
        let saving = format!("{saved:.2}").trim_end_matches('0').to_owned();
        solve(&format!("{flags} -f summary"))
            .prints("Energy  2.15 kWh as logged")
            .prints(&format!(
                "Saving  {saving} kWh, or {:.1}%",
                100.0 * saved / 2.15
            ));
    }
}

#[test]
fn the_period_is_printed_in_the_zone_and_names_it() {
    solve("-f summary").prints("Period  2025-01-01 00:00:00 to 2025-01-01 02:00:00 (UTC)");
    solve("-f summary --time-zone Asia/Tokyo")
        .prints("Period  2025-01-01 09:00:00 to 2025-01-01 11:00:00 (Asia/Tokyo)");
    solve("-f summary --time-zone -05:00").prints("2024-12-31 21:00:00 (UTC-05)");
    let problem = json!({"machines": 1, "jobs": [], "units": {"time_zone": "Mars/Olympus"}});
    run("solve -", problem.to_string()).fails(2, "/units/time_zone: must be a zone");
}

#[test]
fn a_dropped_job_counts_as_logged_and_saves_nothing() {
    let job = |id, start, deadline| json!({"id": id, "release": start, "deadline": deadline, "work": 2, "hint": {"start": start}});
    let problem = json!({
        "machines": 1, "idle_power": 50, "on_infeasible": "drop",
        "cost": serde_json::from_str::<Value>(TABLE).unwrap(),
        "energy_prices": [{"start": 0, "end": 3, "price": 1}, {"start": 3, "end": 9, "price": 2}],
        "jobs": [job("fits", 0.0, 2.0), job("late", 3.0, 3.5)],
    });
    // Busy for an hour at price 1 and one at 2, and idle for two at 1.
    let answer = run("solve -", problem.to_string()).json();
    assert_eq!(
        answer["summary"]["against_hints"],
        json!({"start": 0.0, "end": 4.0, "energy": 900.0, "energy_saved": 150.0, "bill": 1300.0,
            "bill_saved": 150.0, "share": 150.0 / 1300.0})
    );
}

#[test]
fn hints_that_overfill_the_machines_leave_no_negative_idle_time() {
    // Both jobs at once on two processors: 5 busy hours within 4.
    assert_kwh(&against_hints("--idle-power 50 -m 2")["energy"], 2.0);
}

#[test]
fn when_nothing_is_saved_the_summary_says_why_and_what_to_give() {
    let flat =
        r#"{"type": "table", "levels": [{"speed": 1, "power": 300}, {"speed": 2, "power": 400}]}"#;
    let log = "1 0 0 3600 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";
    for (flags, obstacle, advice) in [
        ("", "no_idle_power", "--idle-power"),
        ("--idle-power 100", "slower_is_dearer", "--prices"),
        (
            "--idle-power 250 --deadline stretch:1",
            "no_slack",
            "--deadline",
        ),
    ] {
        let solve = |format| with_file(&format!("solve - -c FILE -f {format} {flags}"), flat, log);
        assert_eq!(
            solve("json").json()["summary"]["against_hints"]["obstacle"],
            obstacle
        );
        solve("summary").prints("or 0.0%").prints(advice);
    }
    let answer = with_file("solve - -c FILE --idle-power 250", flat, log).json();
    assert_eq!(answer["summary"]["against_hints"].get("obstacle"), None);
}

#[test]
fn a_problem_without_hints_gets_the_summary_that_it_always_got() {
    let answer = run("solve examples/basic.json", "").json();
    assert_eq!(answer["summary"].get("against_hints"), None);
}
