//! What the columns of a `sacct` log say together: suspension, contradictions and repeats.

use serde_json::{Value, json};

use crate::run::{Outcome, run};

/// 2026-06-01 00:00 UTC.
const MIDNIGHT: f64 = 1_780_272_000.0;

/// `@9` in `log` stands for 09:00 on that day.
fn convert(flags: &str, log: &str) -> Outcome {
    let dated = (0..24).rev().fold(log.to_owned(), |log, hour| {
        log.replace(&format!("@{hour}"), &format!("2026-06-01T{hour:02}:00:00"))
    });
    run(&format!("convert - {flags}"), dated)
}

fn hours(values: Value, origin: f64) -> Vec<f64> {
    let values = values.as_array().unwrap().iter();
    values
        .map(|it| (it.as_f64().unwrap() - origin) / 3600.0)
        .collect()
}

fn deadlines(outcome: &Outcome) -> Vec<f64> {
    hours(outcome.jobs("deadline"), MIDNIGHT)
}

fn work(outcome: &Outcome) -> Vec<f64> {
    hours(outcome.jobs("work"), 0.0)
}

#[test]
fn a_suspended_job_gives_way_and_is_due_later_whichever_columns_show_it() {
    for log in [
        "JobID|Start|End|Elapsed|Suspended|NCPUS\n1|@1|@9|03:00:00|05:00:00|6\n2|@2|@7|05:00:00|00:00:00|6",
        "JobID|Start|End|Elapsed|NCPUS\n1|@1|@9|03:00:00|6\n2|@2|@7|05:00:00|6",
        "JobID|Start|End|Suspended|NCPUS\n1|@1|@9|05:00:00|6\n2|@2|@7|00:00:00|6",
        "JobID|Start|Elapsed|Suspended|NCPUS\n1|@1|03:00:00|05:00:00|6\n2|@2|05:00:00|00:00:00|6",
        "JobID|End|Elapsed|Suspended|NCPUS\n1|@9|03:00:00|05:00:00|6\n2|@7|05:00:00|00:00:00|6",
    ] {
        let outcome = convert("--deadline stretch:1", log);
        assert_eq!(
            work(outcome.remarks("suspended for")),
            [18.0, 30.0],
            "{log}"
        );
        assert_eq!(deadlines(&outcome), [9.0, 7.0], "{log}");
        assert_eq!(outcome.json()["machines"], 6, "{log}");
        run("solve -", outcome.text()).text();
        assert_eq!(deadlines(&convert("", log)), [12.0, 12.0], "{log}");
    }
}

#[test]
fn durations_outweigh_dates_and_raw_columns_outweigh_both() {
    for (columns, cells, note) in [
        ("End|Elapsed", "@2|02:00:00", "an End that contradicts"),
        (
            "End|Elapsed|Suspended",
            "@9|02:00:00|00:00:00",
            "an End that contradicts",
        ),
        ("End|Elapsed", "@3|02:00", "not H:MM:SS"),
        ("Elapsed|ElapsedRaw", "00:02:00|7200", "the raw one is used"),
        ("Elapsed|Eligible", "02:00:00|@2", "before being eligible"),
    ] {
        let outcome = convert("", &format!("JobID|Start|NCPUS|{columns}\n1|@1|1|{cells}"));
        assert_eq!(work(outcome.remarks(note)), [2.0], "{cells}");
        assert_eq!(deadlines(&outcome), [5.0], "{cells}");
    }
}

#[test]
fn processors_come_from_the_most_exact_column() {
    for (columns, cells, processors, note) in [
        ("NCPUS|AllocTRES", "1.95K|cpu=2000,node=9", 2000, "disagree"),
        ("ReqCPUS|AllocTRES", "1|billing=3,cpu=2", 2, ""),
        ("AllocCPUS|ReqTRES", "0|cpu=5", 5, "processors requested"),
        ("AllocCPUS", "1.95K", 1997, "rounded"),
        ("AllocCPUS", "1.50K", 1536, ""),
    ] {
        let log = format!("JobID|Start|Elapsed|{columns}\n1|@1|01:00:00|{cells}");
        assert_eq!(
            work(convert("", &log).remarks(note)),
            [f64::from(processors)]
        );
    }
}

#[test]
fn a_change_of_the_clocks_is_no_suspension() {
    let spring =
        "JobID|Start|End|Elapsed|NCPUS\n1|2026-03-29T01:30:00|2026-03-29T03:30:00|01:00:00|1";
    let outcome = convert("", spring);
    let window = hours(
        outcome.jobs("deadline"),
        outcome.jobs("release")[0].as_f64().unwrap(),
    );
    assert_eq!(window, [2.0]);
    outcome
        .remarks("as the clocks change")
        .remarks("read as UTC");
}

#[test]
fn the_repeated_hour_is_settled_by_the_other_columns() {
    let log = "JobID|Submit|Start|End|Elapsed|NCPUS
1|T01:00:00|T02:30:00|T03:30:00|02:00:00|1
2|T01:00:00|T02:30:00|T03:30:00|01:00:00|1
3|T02:45:00|T02:15:00|T02:45:00|00:30:00|1";
    let outcome = convert(
        "--time-zone Europe/Berlin",
        &log.replace("|T", "|2026-10-25T"),
    );
    let hints = outcome.jobs("hint");
    let starts = (0..3).map(|job| hints[job]["start"].clone()).collect();
    assert_eq!(hours(starts, 1_792_886_400.0), [0.5, 1.5, 1.25]);
    outcome.remarks("3 jobs with a time in the hour that the clocks repeat");
}

#[test]
fn a_run_counts_once_and_each_run_of_a_job_counts() {
    let log = "JobID|Cluster|Submit|Start|End|NCPUS|State
1|a|@0|@1|@2|1|REQUEUED
1|a|@2|@2|@4|1|COMPLETED
2|a|@0|@1|Unknown|1|RUNNING
3|a|@0|@1|@5|1|COMPLETED
3|b|@0|@1|@6|1|COMPLETED
4_1|a|@0|@1|@8|1|COMPLETED
State|JobID|Start|Elapsed|AllocCPUS
COMPLETED|1|@2|02:00:00|1
COMPLETED|2|@1|03:00:00|1
COMPLETED|4_1|@6|03:00:00|1
COMPLETED|4_2|@6|03:00:00|1";
    let outcome = convert("", log);
    assert_eq!(
        outcome.jobs("id"),
        json!(["1", "1#2", "3", "3#2", "4_1", "2", "4_2"])
    );
    assert_eq!(work(&outcome), [1.0, 2.0, 4.0, 5.0, 8.0, 3.0, 3.0]);
    outcome
        .remarks("skipped 2 rows: repeats a run")
        .remarks("several clusters");
}

#[test]
fn what_a_log_lacks_is_named_with_the_command_that_exports_it() {
    for (log, lack) in [
        (
            "JobID|State|AllocCPUS\n1|FAILED|2",
            "named Start or Elapsed",
        ),
        ("JobID|Start|End|NNodes\n1|@1|@2|2", "named AllocCPUS"),
        ("Submit|Start|End|NCPUS\n@1|@1|@2|2", "named JobID"),
        ("1|@1|@1|01:00:00|2", "without its header"),
    ] {
        let outcome = convert("", log);
        for words in [
            lack,
            "SLURM_TIME_FORMAT=%s",
            "--duplicates",
            "Eligible,Start,End,Elapsed,Suspended",
        ] {
            outcome.fails(2, words);
        }
    }
}

#[test]
fn jobs_without_a_limit_are_counted() {
    let log =
        "JobID|Start|Elapsed|NCPUS|TimelimitRaw\n1|@1|01:00:00|1|300\n2|@1|01:00:00|1|UNLIMITED";
    let outcome = convert("--deadline limit", log);
    assert_eq!(
        deadlines(outcome.remarks("without one, as for 1 job")),
        [6.0, 3.0]
    );
}

#[test]
fn the_ends_of_slurms_time_are_no_dates() {
    for eligible in [
        "0",
        "4294967295",
        "1970-01-01T01:00:00",
        "2106-02-07T07:28:15",
    ] {
        let log =
            format!("JobID|Submit|Eligible|Start|Elapsed|NCPUS\n1|@1|{eligible}|@2|01:00:00|1");
        assert_eq!(hours(convert("", &log).jobs("release"), MIDNIGHT), [1.0]);
    }
}

#[test]
fn the_manual_gives_the_command_that_errors_do() {
    let error = convert("", "JobID|State\n1|FAILED").stderr;
    let (_, command) = error.split_once("export the log with: ").unwrap();
    let page = std::fs::read_to_string("docs/imports.md").unwrap();
    assert!(page.replace("\\\n  ", "").contains(command.trim_end()));
}

#[test]
fn a_log_that_cannot_show_a_suspension_says_so() {
    let log = "JobID|Start|Elapsed|AllocCPUS\n1|1767225600|01:00:00|1";
    run("convert -", log).remarks("1 job with neither End nor Suspended");
    let outcome = run("convert examples/sacct.txt", "");
    assert!(!outcome.stderr.contains("suspended"), "{}", outcome.stderr);
}
