//! CSV job lists: what is read, and how a refusal names its place.

use serde_json::json;

use crate::run::{Outcome, file, run};

fn convert(flags: &str, rows: &str) -> Outcome {
    run(
        &format!("convert - -m 2 {flags}"),
        format!("id,release,deadline,work\n{rows}"),
    )
}

#[test]
fn every_field_of_a_job_has_a_column() {
    let profiles = file(r#"{"gpu": {"type": "power_law"}}"#);
    let list = "Job ID;Release;Deadline;Work;Max parallelism;priority;cost-profile;cost;owner\n\
                a;0;4;1,5;2;-1;gpu;;ann\n\
                b;1;5;2;;;;\"{\"\"type\"\": \"\"power_law\"\"}\";bob\n";
    let outcome = run(
        &format!(
            "convert - -m 2 --cost-profiles {}",
            profiles.path().display()
        ),
        list,
    );
    let jobs = json!([
        {"id": "a", "release": 0.0, "deadline": 4.0, "work": 1.5, "max_parallelism": 2, "priority": -1.0, "cost_profile": "gpu"},
        {"id": "b", "release": 1.0, "deadline": 5.0, "work": 2.0, "cost": {"type": "power_law", "exponent": 3.0, "coefficient": 1.0}},
    ]);
    assert_eq!(
        outcome.remarks("ignored column 9 (owner)").json()["jobs"],
        jobs
    );
}

#[test]
fn a_refusal_gives_line_column_and_cause() {
    let cases = [
        (
            "a,0,4,soon",
            "line 2, column 4 (work): \"soon\" is not a number",
        ),
        (
            "a,0,4,1\n\n\nb,,4,1",
            "line 5, column 2 (release): the cell is empty",
        ),
        (
            "\"two\nlines\",0,4,1\nb,0,4",
            "line 4, column 4 (work): the cell is empty",
        ),
        (
            "a,03/04/2026,05/04/2026,1",
            "line 2, column 2 (release): \"03/04/2026\" could be",
        ),
        (
            "a,2026-03-04,90,1",
            "line 2, column 3 (deadline): \"90\" is not a date",
        ),
        (
            "a,0,UNLIMITED,1",
            "line 2, column 3 (deadline): \"UNLIMITED\" is no deadline",
        ),
        ("a,0,4,1,5", "line 2: 5 cells under a header of 4"),
        ("a,0,4,\"1", "line 2, column 4 (work)"),
        ("", "holds no job"),
    ];
    for (rows, message) in cases {
        convert("", rows).fails(2, message);
    }
}

#[test]
fn the_services_objections_are_led_back_to_their_cells() {
    convert("", "a,0,4,1\n\nb,5,4,1\na,0,4,0")
        .fails(2, "line 4, column 3 (deadline): ")
        .remarks("line 5, column 4 (work): ");
}

#[test]
fn what_a_file_lacks_is_asked_for() {
    run("convert -", "id,release,deadline,work\na,0,1,1").fails(2, "give --machines");
    run("convert - -m 1", "id,release,dealine,work\n").fails(2, "no column is named deadline");
    run("convert - -m 1", "id,release,deadline,work,Work\n").fails(2, "repeats column 4");
    run("convert -", "Dear all,\nthe cluster is down.").fails(2, "this is not a JSON problem");
    run("convert -", " \n").fails(2, "the file is empty");
    run("convert -", b"PK\x03\x04").fails(2, "save the sheet as CSV");
    run("convert -", b"\x1f\x8b\x08\0").fails(2, "cut short");
}

#[test]
fn a_rule_fills_only_the_deadlines_that_are_missing() {
    let outcome = convert("--deadline stretch:3", "a,1,9,2\nb,1,,2\nc,1,unlimited,4");
    assert_eq!(outcome.jobs("deadline"), json!([9.0, 7.0, 13.0]));
}

#[test]
fn flags_settle_what_is_ambiguous() {
    let flags = "--date-order month-first --time-zone -05:00 --decimal comma --nominal-speed 2";
    let job = json!({"id": "a", "release": 1772600400.0, "deadline": 1772686800.0, "work": 2468.0,
        "hint": {"start": 1772600400.0, "speed": 2.0}});
    assert_eq!(
        convert(flags, "a,03/04/2026,03/05/2026,1.234").json()["jobs"][0],
        job
    );
}

#[test]
fn what_spreadsheets_add_is_noticed() {
    let jobs = "a,0,9,1\nb,0,9,2\n";
    for totals in ["Total,,,3", "Sum:,0,18,3"] {
        let outcome = convert("", &format!("{jobs}{totals}"));
        assert_eq!(
            outcome.remarks("skipped 1 row: totals").jobs("id"),
            json!(["a", "b"])
        );
    }
    assert_eq!(
        convert("", &format!("{jobs}total,0,9,4")).jobs("id")[2],
        "total"
    );
    assert_eq!(convert("", jobs).stderr, "");
}

#[test]
fn a_code_page_is_assumed_aloud_or_named() {
    let western = b"id,release,deadline,work\ngr\xf6\xdfe,0,1,1";
    assert_eq!(
        run("convert - -m 1", western)
            .remarks("Windows-1252")
            .jobs("id"),
        json!(["größe"])
    );
    let cyrillic = b"id,release,deadline,work\n\xf2\xe5\xf1\xf2,0,1,1";
    run("convert - -m 1", cyrillic).fails(2, "line 2: this is not UTF-8");
    assert_eq!(
        run("convert - -m 1 --encoding cp1251", cyrillic).jobs("id"),
        json!(["тест"])
    );
    let mixed = b"id,release,deadline,work\n\xc3\xa4,0,1,1\n\xe4,0,1,1";
    run("convert - -m 1", mixed).fails(2, "line 3: this is not UTF-8");
}

#[test]
fn a_list_with_slurms_names_but_no_logged_run_is_no_log() {
    let list = "JobID,Submit,Duration\n7,2026-01-01 00:00,1:00:00";
    let outcome = run("convert - -m 1 --deadline stretch:2", list);
    assert_eq!(outcome.jobs("deadline"), json!([1_767_232_800.0]));
}
