//! SWF and sacct logs: from what ran to a problem.

use serde_json::json;

use crate::run::{file, run};

const SWF: &str = "\
; MaxProcs: 8
1   0  10 100  4 -1 -1  4 600 -1 1 1 1 -1 1 1 -1 -1
2  50  -1  30  1 -1 -1  1  20 -1 0 1 1 -1 1 1 -1 -1
3  60  -1  -1 -1 -1 -1  2  60 -1 5 1 1 -1 1 1 -1 -1
4  90   0  40  2 -1 -1  2  -1 -1 1 1 1 -1 1 1 -1 -1
4  90   0  15  2 -1 -1  2  -1 -1 2 1 1 -1 1 1 -1 -1
5  95   0  40 -1 -1 -1 -1  -1 -1 1 1 1 -1 1 1 -1 -1
";

const SACCT: &str = "\
JobID|Submit|Eligible|Start|End|Elapsed|AllocCPUS|Timelimit|State|SubmitLine
7|1000001000|1000001050|1000001100|1000001200|01:40|2K|1-00:00:00|REQUEUED|sbatch --wrap 'a | b
c'
7.batch|1000001000|1000001050|1000001100|1000001200|01:40|4||COMPLETED|
7|1000001200|Unknown|1000001200|Unknown|00:00:50|4|UNLIMITED|CANCELLED by 12|
8_[1-4]|1000001300|Unknown|None|Unknown|00:00:00|1|10:00|PENDING|
9|1000001300|1000001300|1000001300|Unknown|00:10:00|1|10:00|RUNNING|
";

#[test]
fn swf_rows_become_jobs_or_are_counted() {
    let outcome = run("convert -", SWF);
    let jobs = json!([
        {"id": "1", "release": 0.0, "deadline": 210.0, "work": 400.0, "max_parallelism": 4, "hint": {"start": 10.0}},
        {"id": "2", "release": 50.0, "deadline": 110.0, "work": 30.0, "hint": {"start": 50.0}},
        {"id": "4", "release": 90.0, "deadline": 170.0, "work": 80.0, "max_parallelism": 2, "hint": {"start": 90.0}},
    ]);
    assert_eq!(outcome.json()["jobs"], jobs);
    outcome
        .remarks("1 job with an unknown wait")
        .remarks("skipped 1 row: never ran")
        .remarks("skipped 1 row: no processor count")
        .remarks("skipped 1 row: part of a job");
}

#[test]
fn sacct_rows_become_jobs_or_are_counted() {
    let outcome = run("convert - --deadline limit", SACCT);
    let jobs = json!([
        {"id": "7", "release": 1000001050.0, "deadline": 1000087500.0, "work": 204800.0, "max_parallelism": 2048, "hint": {"start": 1000001100.0}},
        {"id": "7#2", "release": 1000001200.0, "deadline": 1000001300.0, "work": 200.0, "max_parallelism": 4, "hint": {"start": 1000001200.0}},
    ]);
    assert_eq!(outcome.json()["jobs"], jobs);
    for reason in ["job step", "never ran", "still running", "rest of a text"] {
        outcome.remarks(&format!("skipped 1 row: {reason}"));
    }
}

#[test]
fn machines_come_from_the_flag_the_header_or_the_peak() {
    let machines = |flags: &str, header| {
        let log = SWF.replace("MaxProcs: 8", header);
        run(&format!("convert - {flags}"), log).json()["machines"].take()
    };
    assert_eq!(machines("-m 3", "MaxProcs: 8"), 3);
    assert_eq!(machines("", "MaxProcs: 8"), 8);
    assert_eq!(machines("", "MaxNodes: 7"), 7);
    assert_eq!(machines("", "MaxNodes: 2"), 6);
    assert_eq!(machines("--first 1", ""), 6);
    run("convert -", SWF.replace("MaxProcs: 8", "MaxProcs: 5"))
        .remarks("though its jobs use up to 6");
}

#[test]
fn deadline_rules_never_allow_less_than_the_run_time() {
    let deadlines = |rule| run(&format!("convert - --deadline {rule}"), SWF).jobs("deadline");
    assert_eq!(deadlines("stretch:1"), json!([110.0, 80.0, 130.0]));
    assert_eq!(deadlines("delay:1m"), json!([170.0, 140.0, 190.0]));
    assert_eq!(deadlines("limit"), json!([610.0, 80.0, 170.0]));
    run("convert - --deadline delay:1h30m", SWF).remarks("run time + 90 min");
    run("convert - --deadline stretch:0.5", SWF).fails(2, "at least 1");
}

#[test]
fn a_range_or_a_count_picks_jobs() {
    assert_eq!(
        run("convert - --from 50 --until 90", SWF).jobs("id"),
        json!(["2"])
    );
    assert_eq!(
        run("convert - --from 1 --first 1", SWF)
            .remarks("left out 2 jobs")
            .jobs("id"),
        json!(["2"])
    );
    let dated = format!("; UnixStartTime: 1767225540\n{SWF}");
    assert_eq!(
        run("convert - --from 2026-01-01", &dated).jobs("id"),
        json!(["4"])
    );
    run("convert - --until 2025-01-01", &dated).fails(2, "releases run from 2025-12-31 23:59:00");
}

#[test]
fn run_times_count_at_the_top_speed_unless_told_otherwise() {
    let cost = file("speed,power\n1200,5\n3000,20\n2400,11\n");
    let second = |flags, field| {
        let args = format!("convert - --cost {} {flags}", cost.path().display());
        run(&args, SWF).jobs(field)[1].take()
    };
    assert_eq!(second("", "work"), 30.0 * 3000.0);
    assert_eq!(second("--nominal-speed 2400", "work"), 30.0 * 2400.0);
    assert_eq!(
        second("--nominal-speed 2400", "hint"),
        json!({"start": 50.0, "speed": 2400.0})
    );
}

#[test]
fn joined_exports_and_lists_of_resources_are_read() {
    let export = |id| {
        format!("JobID|Start|Elapsed|AllocTRES\n{id}|1000001000|00:01:00|billing=9,cpu=4,node=1\n")
    };
    let outcome = run("convert -", export(1) + &export(2));
    assert_eq!(
        outcome.remarks("repeated header").jobs("work"),
        json!([240.0, 240.0])
    );
}

#[test]
fn converting_first_changes_nothing() {
    for log in [SWF, SACCT] {
        let problem = run("convert -", log);
        assert_eq!(
            run("solve -", problem.text()).text(),
            run("solve -", log).text()
        );
    }
}

#[test]
fn a_broken_log_is_refused_with_its_line() {
    run("convert -", &SWF[..SWF.len() - 9]).fails(2, "line 7: 15 columns");
    run("convert -", SWF.replace("  30 ", " 3O ")).fails(2, "line 3, column 4 (run time): \"3O\"");
    run("convert -", &SACCT[..SACCT.len() - 25]).fails(2, "line 7: 6 cells under a header of 10");
    run("convert -", SACCT.replace("00:00:50", "soon")).fails(2, "line 5, column 6 (Elapsed)");
    run("convert -", "JobID|JobName|Start|End|NCPUS\n1|a\nb|1|2|1").fails(2, "line 2: 2 cells");
    run("convert -", SACCT.replace("1000001100", "46085.5")).fails(2, "is not a date");
    run("convert -", "JobID|JobName|State\n1|a|FAILED").fails(2, "--format=JobID,Submit");
}
