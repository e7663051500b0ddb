//! `slackwatt replay` on logs that are small enough to work out by hand.
//!
//! A machine draws 50 W when idle, 200 W at top speed and 80 W at half speed. Energy costs
//! 100 EUR/MWh, and 10 in two cheap hours.

use serde_json::{Value, json};

use crate::run::{Outcome, file, run};

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;
/// Monday 2024-05-13, midnight UTC.
const MONDAY: i64 = 1_715_558_400;
const POWER: &str = "frequency (MHz),power (W)\nidle,50\n1200,80\n2400,200\n";
const EXAMPLE: &str = "replay examples/sacct.txt -c examples/power.csv -p examples/prices.csv";

/// Submission, run time, time limit and width.
type Job = (i64, i64, i64, usize);

fn log(machines: usize, jobs: &[Job]) -> String {
    let mut log = format!("; MaxProcs: {machines}\n; UnixStartTime: {MONDAY}\n");
    for (id, (submit, run, limit, width)) in jobs.iter().enumerate() {
        log +=
            &format!("{id} {submit} 0 {run} {width} -1 -1 {width} {limit} -1 1 1 1 -1 1 1 -1 -1\n");
    }
    log
}

/// With two days of prices if `cheap_from` names an hour.
fn replay(log: &str, cheap_from: Option<i64>, flags: &str) -> Outcome {
    let mut prices = "start,price (EUR/MWh)\n".to_owned();
    for hour in 0..48 {
        let is_cheap = cheap_from.is_some_and(|first| (first..first + 2).contains(&hour));
        prices += &format!(
            "{},{}\n",
            MONDAY + hour * HOUR,
            if is_cheap { 10 } else { 100 }
        );
    }
    let (power, prices) = (file(POWER), file(prices));
    let mut args = format!("replay - --cost {} {flags}", power.path().display());
    if cheap_from.is_some() {
        args += &format!(" --prices {}", prices.path().display());
    }
    run(&args, log)
}

fn row(outcome: &Outcome) -> Value {
    outcome.json()["rows"][0].take()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!(
        (value.as_f64().unwrap() - expected).abs() < 1e-12,
        "{value} is not {expected}"
    );
}

#[test]
fn one_job_is_slowed_into_the_cheap_hours_by_either_manager() {
    let log = log(4, &[(0, HOUR, HOUR, 2)]);
    for manager in ["", "--follow", "--as-deadline", "--backstop-delays"] {
        let row = row(&replay(&log, Some(4), &format!("--delay 12h {manager}")));
        // Two busy and two idle machines for an hour.
        assert_near(&row["baseline"]["energy"], 0.5);
        assert_near(&row["baseline"]["bill"], 0.05);
        // Beyond idling the job took 0.3 kWh at 100, and now takes 0.12 kWh at 10.
        assert_near(&row["saving"]["energy"], 0.18);
        assert_near(&row["saving"]["bill"], 0.0288);
        assert_near(&row["saving"]["share"], 0.576);
        assert_near(&row["by_frequency"]["bill"], 0.018);
        assert_near(&row["by_shifting"]["bill"], 0.0108);
        assert_eq!(row["peak_power"], json!({"before": 500.0, "after": 260.0}));
        let added = json!({"marked": {"mean": 18_000.0, "p95": 18_000.0}, "others": null});
        assert_eq!(row["added_wait"], added);
        assert_eq!(row["slowed"], 1);
        assert_eq!(row["deferred"], json!((manager != "--follow").then_some(1)));
        assert_eq!(row["verdict"], "too_short");
    }
}

#[test]
fn the_baseline_backfills_by_time_limits() {
    let jobs = [
        (0, HOUR, 2 * HOUR, 3),
        (60, HOUR, HOUR, 4),
        // It fits before the wide job's place, and starts at once.
        (120, HOUR / 2, HOUR, 1),
        // It would have fitted too, but its limit does not say so.
        (180, HOUR / 2, 3 * HOUR, 1),
    ];
    let outcome = replay(&log(4, &jobs), None, "--opt-in 0");
    let row = row(&outcome);
    let waits = json!({"mean": (3540.0 + 7020.0) / 4.0, "p95": 7020.0});
    assert_eq!(
        row["wait"],
        json!({"baseline": waits, "logged": {"mean": 0.0, "p95": 0.0}})
    );
    assert_near(&row["busy"], 8.0 / 10.0);
    assert_eq!(
        row["saving"],
        json!({"energy": 0.0, "bill": null, "share": 0.0})
    );
    replay(&log(4, &jobs), None, "--opt-in 0 -f summary")
        .prints("that is far apart")
        .prints("not worth installing")
        .prints("more jobs that opt in (--opt-in)")
        .prints("the cluster is 80.0% busy");
}

#[test]
fn the_policy_sees_the_time_limit_and_a_log_without_one_is_optimistic() {
    let slowed = |limit| {
        let report = replay(&log(4, &[(0, HOUR, limit, 1)]), None, "--delay 2h").json();
        json!([report["rows"][0]["slowed"], report["optimistic"]])
    };
    assert_eq!(slowed(HOUR), json!([1, false]));
    assert_eq!(slowed(3 * HOUR), json!([0, false]));
    assert_eq!(slowed(-1), json!([1, true]));
    replay(&log(4, &[(0, HOUR, -1, 1)]), None, "-f summary").prints("optimistic: for 1 job");
}

#[test]
fn the_policy_sees_prices_only_once_they_are_published() {
    let log = log(4, &[(10 * HOUR, HOUR, HOUR, 1)]);
    let shifted = |flags| {
        row(&replay(&log, Some(28), &format!("--delay 1d {flags}")))["by_shifting"]["bill"].take()
    };
    assert_near(&shifted(""), 0.0);
    assert_near(&shifted("--prices-at 10:01"), 0.0);
    assert_near(&shifted("--prices-at 10:00"), 0.06 * 0.09);
    assert_near(&shifted("--time-zone +03"), 0.06 * 0.09);
}

#[test]
fn a_slowed_job_makes_a_later_one_wait_and_that_is_counted() {
    // The first job takes two hours in place of one, and the second, which is not marked, arrives
    // ten minutes after it would have ended.
    let log = log(1, &[(0, HOUR, HOUR, 1), (HOUR + 600, 60, 2 * HOUR, 1)]);
    let row = row(&replay(
        &log,
        None,
        "--delay 1h --every 1m --seed 2 --opt-in 50%",
    ));
    assert_eq!(row["added_wait"]["marked"]["mean"], 3600.0);
    assert_eq!(row["added_wait"]["others"]["mean"], 3000.0);
}

#[test]
fn a_job_that_the_queue_holds_up_is_late_or_removed_at_its_deadline() {
    let log = log(1, &[(0, 3 * HOUR, 3 * HOUR, 1), (600, HOUR, HOUR, 1)]);
    let (both, none) = (
        json!({"before": 1, "after": 1}),
        json!({"before": 0, "after": 0}),
    );
    let with_delay = row(&replay(&log, None, "--delay 1h"));
    assert_eq!(
        [&with_delay["late"], &with_delay["removed"]],
        [&both, &none]
    );
    let with_deadline = row(&replay(&log, None, "--delay 1h --as-deadline"));
    assert_eq!(
        [&with_deadline["late"], &with_deadline["removed"]],
        [&none, &both]
    );

    // Slowing the first job to four hours makes the second late.
    let log = self::log(1, &[(0, 2 * HOUR, 2 * HOUR, 1), (HOUR, HOUR, HOUR, 1)]);
    let late = row(&replay(&log, None, "--delay 2h"))["late"].take();
    assert_eq!(late, json!({"before": 0, "after": 1}));
}

#[test]
fn idle_machines_sleep_and_a_job_waits_for_their_boot() {
    let log = log(2, &[(0, HOUR, HOUR, 1), (3 * HOUR, HOUR, HOUR, 2)]);
    let flags = "--opt-in 0 --sleep-power 10 --shutdown-time 0 --boot-time 6min --boot-power 150 \
                 --sleep-after 1h";
    let added = row(&replay(&log, None, flags));
    // Three machine-hours save 40 W. Two boots cost 100 W more than idling, and keep the machines
    // up for six minutes past the baseline's end.
    assert_near(&added["by_sleep"]["energy"], 0.12 - 0.02 - 0.008);
    assert_eq!(added["saving"], added["by_sleep"]);
    assert_eq!(
        added["added_wait"]["others"],
        json!({"mean": 180.0, "p95": 360.0})
    );
    assert_eq!(added["verdict"], "not_worth_installing");

    let usual = row(&replay(&log, None, &format!("{flags} --already-sleeps")));
    assert_near(
        &usual["baseline"]["energy"],
        3.0 * 0.15 + 2.0 * 4.1 * 0.05 - 0.1,
    );
    assert_near(&usual["saving"]["energy"], 0.0);
}

#[test]
fn a_saving_that_only_one_day_shows_is_called_noise() {
    let days = |limits: [i64; 4]| {
        let jobs: Vec<_> = (0..)
            .zip(limits)
            .map(|(day, limit)| (day * DAY, 2 * HOUR, limit, 1))
            .collect();
        row(&replay(&log(1, &jobs), None, "--delay 3h"))
    };
    // A slowed job saves 0.18 kWh, and a day with one job takes 1.5 kWh.
    let steady = days([2 * HOUR; 4]);
    assert_eq!(steady["spread"]["parts"], 3);
    assert_near(&steady["spread"]["least"], 0.12);
    assert_eq!(steady["verdict"], "worth_installing");
    let once = days([2 * HOUR, 9 * HOUR, 9 * HOUR, 9 * HOUR]);
    assert_near(&once["spread"]["least"], 0.0);
    assert_near(&once["spread"]["most"], 0.12);
    assert_eq!(once["verdict"], "within_noise");
}

#[test]
fn a_log_can_be_thinned_and_moved_to_the_dates_of_the_prices() {
    let jobs = [0, 1, 2, 3].map(|hour| (hour * HOUR, 60, 60, 1));
    let log = log(1, &jobs).replace(&MONDAY.to_string(), &(MONDAY - 70 * DAY).to_string());
    replay(&log, Some(4), "").fails(2, "--replay-prices");
    // With seed 1 the chances are 0.13, 0.85, 0.76 and 0.26.
    let report = replay(&log, Some(4), "--move-to 2024-05-10 --load 0.5").json();
    assert_eq!(report["jobs"], 2);
    let period = json!({"start": MONDAY, "end": MONDAY + 3 * HOUR + 60});
    assert_eq!(report["rows"][0]["period"], period);
}

#[test]
fn each_delay_gets_a_row_and_threads_change_nothing() {
    let args = format!("{EXAMPLE} --first 25 --delay 8h,1h,8h --every 30m --sleep");
    let [one, three] = [1, 3].map(|threads| run(&format!("{args} --threads {threads}"), ""));
    assert_eq!(one.text(), three.text());
    let rows = one.json()["rows"].take();
    assert_eq!(
        [&rows[0]["delay"], &rows[1]["delay"], &rows[2]],
        [&json!(3600), &json!(28_800), &Value::Null]
    );
    assert!(rows[1]["slowed"].as_u64() > Some(0));
}

#[test]
fn the_chart_has_a_bar_for_each_delay_and_says_what_it_rests_on() {
    let outcome = replay(
        &log(4, &[(0, HOUR, -1, 2)]),
        Some(4),
        "-f svg --price-unit <b>/MWh",
    );
    let chart = roxmltree::Document::parse(outcome.text()).unwrap();
    let bars = chart
        .descendants()
        .filter(|node| node.attribute("class") == Some("bar"));
    assert_eq!(bars.count(), 4);
    outcome
        .prints(">57.6%<")
        .prints(">36.0%<")
        .prints("optimistic")
        .prints("&lt;b&gt;");
}

#[test]
fn bad_input_is_named() {
    let small = log(4, &[(0, HOUR, HOUR, 2)]);
    for (flags, words) in [
        ("--delay 8", "with its unit"),
        ("--opt-in 50", "a share from 0 to 1"),
        ("--load 0", "--load leaves no job"),
        ("--every 5s", "at least 1m"),
        ("--deadline limit", "(--delay)"),
        ("--machines 1", "every job is wider"),
        ("--follow --as-deadline", "cannot be used with"),
    ] {
        replay(&small, None, flags).fails(2, words);
    }
    replay(&log(4, &[(0, 400 * DAY, -1, 1)]), None, "")
        .fails(2, "job 0 on line 3 runs for over a year");
    run("replay examples/basic.json", "").fails(2, "log");
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_ends_a_replay_and_leaves_its_output_as_it_was() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process};

    // These jobs queue for centuries, with a pass every minute.
    let (log, output) = (file(log(1, &[(0, 300 * DAY, -1, 1); 500])), file("earlier"));
    let (log_path, output_path) = (log.path().display(), output.path().display());
    let args = format!("replay {log_path} --every 1m --delay 300d -o {output_path}");
    // A test that runs in the background would pass on that it ignores the signal.
    let mut command = Command::new("env");
    command
        .args(["--default-signal=INT", crate::run::BINARY])
        .args(args.split(' '));
    let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(process.stderr.as_mut().unwrap()).lines();
    assert!(notes.next().unwrap().unwrap().starts_with("note:"));
    kill_process(Pid::from_child(&process), Signal::INT).unwrap();
    assert_eq!(process.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
    assert_eq!(std::fs::read_to_string(output.path()).unwrap(), "earlier");
}
