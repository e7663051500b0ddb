//! The forms that `sacct` prints in, and what users' texts do to them.

use serde_json::{Value, json};

use crate::run::run;

/// Checks that `log` holds the jobs 1 and 2, of an hour on 2 and on 3 processors. `@` in it
/// stands for a time.
#[track_caller]
fn holds_both_jobs(log: &str) {
    let outcome = run("convert -", log.replace('@', "2026-06-01T08:00:00"));
    assert_eq!(outcome.jobs("id"), json!(["1", "2"]), "{log}");
    assert_eq!(outcome.jobs("work"), json!([7200.0, 10800.0]), "{log}");
}

#[test]
fn any_delimiter_is_found_even_within_slurms_own_values() {
    let log = "JobID|State|Start|Elapsed|NodeList|AllocTRES|ExitCode
1|CANCELLED by 7|@|01:00:00|n[1-2,5]|billing=9,cpu=2,node=3|0:9
1.0|FAILED|@|01:00:00|n1|cpu=1|1:0
3_[1,4-9]|PENDING|Unknown|00:00:00|None assigned||0:0
2|COMPLETED|@|01:00:00|n3|cpu=3|0:0";
    for delimiter in [
        ",", ";", ":", " ", "\t", "#", "||", "^|^", " | ", "¦", "xXx", "\\t",
    ] {
        holds_both_jobs(&log.replace('|', delimiter));
        holds_both_jobs(&(log.replace('\n', "|\n") + "|").replace('|', delimiter));
    }
}

#[test]
fn users_texts_change_no_job() {
    for text in [
        "a|b|c",
        "sweep\n2",
        "a\r",
        "\n\n",
        "\"",
        "cat x |\n  sort || true\nls|wc",
        "sacct -o \\\nJobID,Start,Elapsed",
    ] {
        for (header, row) in [
            ("JobID|JobName|Start|Elapsed|NCPUS", "I|T|@|01:00:00|N"),
            (
                "JobName|JobID|Start|Elapsed|NCPUS|WorkDir",
                "T|I|@|01:00:00|N|T",
            ),
            ("JobID|Start|Elapsed|SubmitLine|NCPUS", "I|@|01:00:00|T|N"),
            (
                "JobID|Start|Comment|Elapsed|Extra|NCPUS|User|StdOut",
                "I|@|T|01:00:00|T|N|ann|T",
            ),
        ] {
            let row = |id, width| row.replace('I', id).replace('N', width).replace('T', text);
            holds_both_jobs(&[header, &row("1", "2"), &row("2", "3")].join("\n"));
        }
    }
}

#[test]
fn quotes_are_a_spreadsheets_or_a_users() {
    let header = "JobID,JobName,NCPUS,Comment,Start,Elapsed\n";
    holds_both_jobs(&format!(
        "{header}1,\"open,2,,@,01:00:00\n2,shut\",3,,@,01:00:00"
    ));
    holds_both_jobs(&format!(
        "{header}1,\"a,9,\"\"b\",2,,@,01:00:00\n\"2\",\"a\nb\",\"3\",\"\",\"@\",\"01:00:00\""
    ));
    run("convert -", format!("{header}1,a,9,2,,1780272000,01:00:00"))
        .remarks("text that looks like the cells");
}

#[test]
fn a_damaged_row_is_never_taken_for_text() {
    let log = "JobID|JobName|Start|Elapsed|NCPUS|SubmitLine
1|a|1780272000|01:00:00|2|x
2|b|1780272000|01:0O:00|2|x
3|c
d|1780272000|01:00:00|2|x";
    run("convert -", log).fails(2, "line 3, column 4 (Elapsed)");
    run("convert -", log.replace("|01:0O:00|2|x", "")).fails(2, "line 3: 3 cells");
}

const FIXED: &str = "\
JobID           JobName  Partition               Start    Elapsed  AllocCPUS  Timelimit      State 
------------ ---------- ---------- ------------------- ---------- ---------- ---------- ---------- 
12345678_10  my long n+      batch 2026-06-01T08:00:00   01:00:00         2K 14-00:00:+ CANCELLED+ 
12345678_10+      batch            2026-06-01T08:00:00   01:00:00         64             CANCELLED 
12345678_10+    größe      batch 2026-06-01T08:00:00 10-00:00:01          1 Partition+  COMPLETED 
12345678_10+      a
b c      batch 2026-06-01T08:00:00   01:00:00          1   02:00:00 OUT_OF_ME+ 
77+1                het      batch 2026-06-01T08:00:00   01:00:00          3   02:00:00  COMPLETED
";

#[test]
fn fixed_widths_are_read_with_cut_and_overflowing_cells() {
    let outcome = run("convert - --deadline limit", FIXED);
    assert_eq!(
        outcome.jobs("work"),
        json!([7372800.0, 864001.0, 3600.0, 10800.0])
    );
    assert_eq!(
        outcome.jobs("deadline")[0],
        1_780_300_800.0 + 14.0 * 86_400.0
    );
    outcome
        .remarks("skipped 1 row: job step")
        .remarks("2 jobs with an id that is cut short");
}

#[test]
fn an_indented_copy_is_read_alike() {
    let log = FIXED.replace("a\nb c", "a b c");
    let indented = format!("    {}", log.replace('\n', "\n    "));
    assert_eq!(
        run("convert -", indented).text(),
        run("convert -", log).text()
    );
}

#[test]
fn a_cell_that_has_lost_what_matters_is_refused() {
    let cut_dates = "JobID Start            Elapsed  NCPUS\n----- ---------------- -------- -----\n1     2026-06-01T08:00 01:00:00     2";
    run("convert -", cut_dates).fails(
        2,
        "line 3, column 2 (Start): \"2026-06-01T08:00\" is cut short",
    );
    let header = "JobID      Start  Elapsed  AllocTRES\n----- ---------- -------- ----------\n";
    run(
        "convert -",
        format!("{header}1     1780272000 01:00:00 billing=4+"),
    )
    .fails(2, "is cut short");
    let row = "1234+ 1780272000 01:00:00 cpu=4,mem+\n";
    run("convert -", format!("{header}{row}{row}")).fails(2, "could be a job or a step");
}

#[test]
fn a_pasted_session_is_read() {
    holds_both_jobs(
        "$ sacct -o User,JobID,Start,Elapsed,NCPUS
JobID JobName Start Elapsed NCPUS State
------------ ---------- ------------------- ---------- ---------- ----------
1 my name @ 01:00:00 2 CANCELLED by 7
$ sacct -P
JobID|Start|Elapsed|NCPUS
2|@|01:00:00|3
sacct: warning: the database is slow",
    );
}

/// `number` spells the values that changed their form in Slurm 23.02.
fn json_log(number: fn(Option<u32>) -> Value, state: fn(&str) -> Value) -> Value {
    let job = |id: u32, task: Option<u32>, offset: Option<u32>, current, end: u32| {
        let group = |member: Option<u32>| member.map_or(0, |_| 40);
        json!({
            "job_id": id, "name": "a|\"b\n", "cluster": "c",
            "array": {"job_id": group(task), "task_id": number(task)},
            "het": {"job_id": group(offset), "job_offset": number(offset)},
            "state": {"current": state(current), "reason": "None"},
            "time": {
                "submission": 1780272000, "eligible": 1780272100, "start": 1780272200, "end": end,
                "elapsed": 300, "suspended": 50, "limit": number(task.map(|_| 10)),
            },
            "steps": [{"time": {"elapsed": 1}, "tres": {"requested": {"max": []}}}],
            "tres": {"allocated": [{"type": "mem", "count": 9}, {"type": "cpu", "name": null, "count": 2}]},
        })
    };
    let jobs = [
        job(7, None, None, "COMPLETED", 1780272550),
        job(41, Some(0), None, "TIMEOUT", 1780272550),
        job(42, None, Some(1), "FAILED", 1780272550),
        job(8, None, None, "RUNNING", 0),
    ];
    json!({"meta": {"plugin": {}}, "jobs": jobs, "errors": []})
}

#[test]
fn json_of_old_and_new_versions_is_read_alike() {
    let old = json_log(|number| json!(number), |state| json!(state));
    let new = json_log(
        |it| json!({"set": it.is_some(), "infinite": false, "number": it.unwrap_or(0)}),
        |state| json!([state, "REQUEUED"]),
    );
    for log in [
        old.to_string(),
        format!("{new:#}"),
        new["jobs"].to_string(),
        format!("{old}\n{new}"),
    ] {
        let outcome = run("convert - --deadline limit", log);
        assert_eq!(outcome.jobs("id"), json!(["7", "40_0", "40+1"]));
        assert_eq!(outcome.jobs("deadline"), json!(vec![1780272850.0; 3]));
        assert_eq!(outcome.jobs("release"), json!(vec![1780272100.0; 3]));
        assert_eq!(
            outcome.remarks("still running").jobs("work"),
            json!(vec![600.0; 3])
        );
    }
    run("convert -", r#"{"meta": {"plugin": {}}, "jobs": []}"#).fails(2, "holds no job");
}

#[test]
fn names_may_be_in_any_encoding_or_cut_within_a_letter() {
    let log = b"JobID JobName      Start  Elapsed NCPUS
----- ------- ---------- -------- -----
1     \xc3\xa9 a \xc3+ 1780272000 01:00:00     2"
        .to_vec();
    assert_eq!(run("convert -", log).jobs("work"), json!([7200.0]));
}
