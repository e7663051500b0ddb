//! Formats, flags and exit codes.

use std::fs;
use std::net::TcpListener;

use serde_json::{Value, json};

use crate::run::{Service, command, file, run};

const ONE_JOB: &str =
    r#"{"machines": 1, "jobs": [{"id": "a", "release": 0, "deadline": 4, "work": 2}]}"#;

#[test]
fn a_pipe_gets_what_the_service_would_answer() {
    let examples = fs::read_dir("examples")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let examples = examples.filter(|path| path.extension().is_some_and(|end| end == "json"));
    let mut problems: Vec<Vec<u8>> = examples.map(|path| fs::read(path).unwrap()).collect();
    problems.extend([
        br#"{"machines": 0}"#.to_vec(),
        b"{\n  \"jobs\": [,".to_vec(),
    ]);
    for problem in problems {
        let mut answer = Vec::new();
        let status = slackwatt::solve_json(&problem, &mut answer).unwrap();
        let outcome = run("solve -", &problem);
        assert_eq!(
            outcome.stdout.trim_end().as_bytes(),
            answer.trim_ascii_end()
        );
        assert_eq!(outcome.code == Some(0), status == 200);
    }
}

#[test]
fn exit_codes_tell_the_kinds_of_failure_apart() {
    run("solve no-such-file", "").fails(2, "no-such-file: ");
    run("solve - --format pdf", ONE_JOB).fails(2, "--format");
    run("solve -", ONE_JOB.replace("2}", "-2}")).fails(2, "/jobs/0/work: ");
    run("solve examples/infeasible.json", "").fails(3, "payroll");
    run("solve examples/basic.json --max-jobs 1", "").fails(5, "--max-jobs");
}

#[test]
fn only_json_output_carries_the_error_document() {
    let outcome = run("solve examples/infeasible.json --format svg", "");
    assert_eq!(outcome.fails(3, "--on-infeasible drop").stdout, "");
}

#[test]
fn flags_replace_the_fields_of_a_json_problem() {
    let cost = file(r#"{"type": "power_law", "exponent": 2}"#);
    let flags = format!(
        "--machines 3 --idle-power 0.5 --no-segments --cost {}",
        cost.path().display()
    );
    let problem = run(&format!("convert - {flags}"), ONE_JOB).json();
    let expected = json!({
        "machines": 3,
        "jobs": [{"id": "a", "release": 0.0, "deadline": 4.0, "work": 2.0}],
        "idle_power": 0.5,
        "include_segments": false,
        "cost": {"type": "power_law", "exponent": 2.0, "coefficient": 1.0},
    });
    assert_eq!(problem, expected);
    // Speed 1/2 for 4 units of time, beside two idle machines.
    assert_eq!(
        run(&format!("solve - {flags}"), ONE_JOB).json()["energy"].as_f64(),
        Some(5.0)
    );
}

#[test]
fn a_fault_is_blamed_on_the_flag_or_file_that_it_came_from() {
    run("solve - --idle-power -1", ONE_JOB).fails(2, "error: --idle-power: ");
    run("solve - --engine netwrk", ONE_JOB).fails(2, "error: --engine: ");
    run("solve - --first 5", ONE_JOB).fails(2, "--first is for job lists and logs");
    run("solve examples/basic.json --cost -", r#"{"points": []}"#)
        .fails(2, "a cost function such as");
    let cost = file(
        r#"{"type": "table", "levels": [{"speed": 1, "power": 5}, {"speed": 2, "power": -8}]}"#,
    );
    let cost = cost.path().display();
    run(&format!("solve - --cost {cost}"), ONE_JOB).fails(2, &format!("{cost}: /levels/1/power: "));
}

#[test]
fn csv_lists_segments_or_jobs() {
    let segments = "\"machine\",\"job\",\"start\",\"end\",\"speed\"\n0,\"a\",0.0,4.0,0.5\n";
    assert_eq!(run("solve - -f csv", ONE_JOB).text(), segments);
    run("solve - -f csv --no-segments", ONE_JOB).prints("\n\"a\",0.5,4.0,0.5,0.0,4.0,0.25\n");
}

#[test]
fn names_cannot_become_formulas() {
    for name in [
        "=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t1", "a,=1", "a;=1", "a\"\n=1",
    ] {
        let job = json!({"id": name, "release": 0, "deadline": 1, "work": 1});
        let problem = json!({"machines": [{"id": name}], "jobs": [job]});
        let outcome = run("solve - -f csv", problem.to_string());
        let mut reader = csv::Reader::from_reader(outcome.text().as_bytes());
        let row = reader.records().next().unwrap().unwrap();
        let expected = if name.starts_with('a') {
            name.to_owned()
        } else {
            format!("'{name}")
        };
        assert_eq!([&row[0], &row[1]], [&expected; 2]);
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let rows: String = (0..3000)
        .map(|i| format!("job-{i},{i},{},1\n", i + 1))
        .collect();
    let jobs = file(format!("id,release,deadline,work\n{rows}"));
    for args in [
        "solve -f json",
        "solve -f csv",
        "solve -f svg",
        "solve -f summary",
        "convert",
    ] {
        let mut child = command(args).arg(jobs.path()).arg("-m1").spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{args}: {output:?}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure() {
    let full = fs::OpenOptions::new()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = command("openapi").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn verify_takes_a_request_or_a_problem_and_an_answer() {
    let answer = run("solve examples/cluster.json", "");
    assert_eq!(
        run("verify examples/cluster.json -", answer.text()).json()["valid"],
        true
    );

    let late = json!([{"id": "0", "segments": [{"job": "a", "start": 3, "end": 5, "speed": 1}]}]);
    let request = format!(r#"{{"problem": {ONE_JOB}, "machines": {late}}}"#);
    let outcome = run("verify -", &request);
    let verdict: Value = serde_json::from_str(&outcome.fails(4, "1 violation").stdout).unwrap();
    assert_eq!(verdict["violations"][0]["kind"], "after_deadline");
    run("verify - -f summary", &request)
        .prints("Valid   no\nEnergy  2\nLeast   0.5\nExcess  1.5\n");
    run("verify examples/basic.json -", "{}").fails(2, "standard input: /machines: ");
}

#[test]
fn openapi_prints_the_description() {
    assert!(run("openapi", "").json()["paths"]["/v1/solve"]["post"].is_object());
}

#[test]
fn help_has_examples() {
    for command in ["", "solve", "convert", "verify"] {
        run(&format!("{command} --help"), "").prints(&format!("Examples:\n  slackwatt {command}"));
    }
}

#[test]
fn healthcheck_tells_whether_the_service_is_up() {
    let service = Service::start();
    let up = run(
        &format!("healthcheck --listen 127.0.0.1:{}", service.port),
        "",
    );
    assert_eq!(up.text(), "");

    let mute = TcpListener::bind("127.0.0.1:0").unwrap();
    let args = format!("healthcheck --listen {}", mute.local_addr().unwrap());
    std::thread::spawn(move || drop(mute.accept()));
    run(&args, "").fails(1, "no healthy service");
}
