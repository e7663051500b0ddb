//! `slackwatt slurm` as a process, with stand-ins for Slurm's programs. The rules for jobs are
//! tested in `src/slurm/tests`, and on a real Slurm in `live`.

#![cfg(all(unix, feature = "server"))]

mod canned;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, thread};

use canned::{Canned, Waiting};
use serde_json::Value;

const FILES: &str = "--cost power.csv --prices prices.csv";
const HOSTILE: &str = "$(touch x)\u{1b}[2J\nerror: no";

/// A cluster with one marked job, and the start of its two cheap hours.
fn site() -> (Canned, u64) {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let canned = Canned::new(4);
    canned.set_queue(&[Waiting {
        nodes: 2,
        minutes: 60,
        submit: now,
        comment: Some("slackwatt=8h"),
        name: HOSTILE,
    }]);
    canned.write(
        "power.csv",
        "frequency (MHz),power (W)\nidle,50\n1200,80\n2400,200\n",
    );
    let price = |hour| if (4..6).contains(&hour) { 10 } else { 100 };
    let rows = (0..24).map(|hour| format!("{},{}\n", now + 3600 * hour, price(hour)));
    canned.write(
        "prices.csv",
        &format!("start,price (EUR/kWh)\n{}", rows.collect::<String>()),
    );
    (canned, now + 4 * 3600)
}

/// The exit code, standard output and standard error.
fn run(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

fn calls(canned: &Canned) -> String {
    fs::read_to_string(canned.folder.path().join("calls")).unwrap_or_default()
}

fn await_that(what: &str, has_happened: impl Fn() -> bool) {
    let began = Instant::now();
    while !has_happened() {
        assert!(
            began.elapsed() < Duration::from_secs(60),
            "gave up waiting for {what}"
        );
        thread::sleep(Duration::from_millis(20));
    }
}

fn await_call(canned: &Canned, text: &str) {
    await_that(text, || calls(canned).contains(text));
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

#[test]
fn the_size_limits_hold_for_a_queue() {
    let (canned, _) = site();
    let (code, _, complaint) = run(&mut canned.client(&format!("apply {FILES} --max-levels 1")));
    assert!(code != 0 && complaint.contains("max-levels"), "{complaint}");
    assert_eq!(calls(&canned), "");
}

#[test]
fn plan_shows_the_calls_that_apply_makes() {
    let (canned, cheap) = site();
    let mut plan = canned.client(&format!("plan {FILES} --time-zone +05:30"));
    let (code, shown, _) = run(plan.env("SQUEUE_USERS", "nobody"));
    assert_eq!((code, calls(&canned)), (0, String::new()));
    // Two nodes draw 150 W beyond idling for an hour at 100, or 30 W for two hours at 10.
    for text in [
        "start (UTC+05:30)",
        "1200 MHz",
        "1h → 2h",
        "28.80 EUR",
        "72.0%",
    ] {
        assert!(shown.contains(text), "{text} in {shown}");
    }
    assert!(shown.contains("$(touch x)�[2J�error: no"), "{shown}");

    let (code, ..) = run(&mut canned.client(&format!("apply {FILES}")));
    assert_eq!(code, 0);
    let without_search = |call: &str| call.split(",searched=").next().unwrap().to_owned();
    let shown = shown
        .lines()
        .filter_map(|line| line.strip_prefix("scontrol "));
    let made: Vec<_> = calls(&canned).lines().map(without_search).collect();
    assert_eq!(made, shown.map(without_search).collect::<Vec<_>>());
    assert!(made[0].starts_with(&format!(
        "update JobId=1 StartTime=uts{cheap} TimeLimit=120 "
    )));
    assert_eq!(made[1], "release 1");
}

#[test]
fn a_server_gives_the_same_plan_for_its_token_only_and_no_proxy_sees_it() {
    let (canned, cheap) = site();
    let mut serve = Command::new(env!("CARGO_BIN_EXE_slackwatt"));
    serve.args("serve --listen 127.0.0.1:0 --token secret".split(' '));
    let mut server = Running(serve.stderr(Stdio::piped()).spawn().unwrap());
    let mut log = BufReader::new(server.0.stderr.take().unwrap()).lines();
    let port = log.by_ref().find_map(|line| {
        let rest = line.unwrap().split_once("127.0.0.1:")?.1.to_owned();
        Some(
            rest.chars()
                .take_while(char::is_ascii_digit)
                .collect::<String>(),
        )
    });
    // This proxy never answers, and must never be asked.
    let proxy = TcpListener::bind("127.0.0.1:0").unwrap();
    let proxy_url = format!("http://{}", proxy.local_addr().unwrap());
    let remote = |verb: &str, token: &str| {
        let url = format!("http://127.0.0.1:{}/", port.as_ref().unwrap());
        let mut client = canned.client(&format!("{verb} {FILES} --format json --server {url}"));
        client.env_remove("NO_PROXY").env_remove("no_proxy");
        client.envs([("ALL_PROXY", &proxy_url), ("http_proxy", &proxy_url)]);
        run(client.env("SLACKWATT_TOKEN", token))
    };
    let (code, _, errors) = remote("apply", "guess");
    assert!(
        errors.contains("refused the token") && !errors.contains("guess"),
        "{errors}"
    );
    assert_eq!((code, calls(&canned)), (1, String::new()));

    let report: Value = serde_json::from_str(&remote("apply", "secret").1).unwrap();
    let job = &report["jobs"][0];
    assert_eq!(
        (&job["start"], &job["khz"]),
        (&cheap.into(), &1_200_000.into())
    );
    assert_eq!(job["applied"], true);
    proxy.set_nonblocking(true).unwrap();
    assert!(proxy.accept().is_err());
}

#[test]
fn repeating_lets_jobs_run_while_planning_fails_and_reads_the_prices_anew() {
    let (canned, cheap) = site();
    let prices = fs::read_to_string(canned.folder.path().join("prices.csv")).unwrap();
    canned.write("prices.csv", "start,pr");
    let mut repeat = canned.client(&format!("apply {FILES} --every 1s"));
    let _client = Running(
        repeat
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap(),
    );
    await_call(&canned, "release 1");
    assert!(!calls(&canned).contains("StartTime"));
    canned.write("prices.csv", &prices);
    await_call(&canned, &format!("StartTime=uts{cheap}"));
}

#[test]
fn the_figures_count_a_job_once_and_keep_its_saving_until_it_is_given_back() {
    let (canned, _) = site();
    let mut repeat = canned.client(&format!("apply {FILES} --every 1s --metrics 127.0.0.1:0"));
    let mut client = Running(
        repeat
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let mut remarks = BufReader::new(client.0.stderr.take().unwrap()).lines();
    let first = remarks.next().unwrap().unwrap();
    let address = first.split('/').nth(2).unwrap();
    let figure = |name: &str| {
        let mut stream = TcpStream::connect(address).unwrap();
        stream.write_all(b"GET /metrics HTTP/1.0\r\n\r\n").unwrap();
        let mut page = String::new();
        stream.read_to_string(&mut page).unwrap();
        let name = format!("slackwatt_slurm_{name} ");
        let line = page.lines().find_map(|line| line.strip_prefix(&name));
        line.unwrap_or_else(|| panic!("{name} in {page}"))
            .parse::<f64>()
            .unwrap()
    };
    let counts = || {
        ["deferred", "slowed", "given_back", "late"]
            .map(|what| figure(&format!("jobs_{what}_total")))
    };
    let bill = r#"planned_bill_saving{unit="EUR"}"#;

    await_that("two passes", || figure("passes_total") >= 2.0);
    assert_eq!(counts(), [1.0, 1.0, 0.0, 0.0]);
    assert_eq!(
        (figure("deferred_jobs"), figure("failed_passes_total")),
        (1.0, 0.0)
    );
    assert!((figure(bill) - 28.8).abs() < 0.1, "{}", figure(bill));

    // The job turns out to have waited for longer than its delay, and to be too wide to run.
    canned.set_queue(&[Waiting {
        nodes: 5,
        minutes: 60,
        submit: 1_000_000_000,
        comment: Some("slackwatt=8h"),
        name: "job",
    }]);
    await_that("the job to be given back", || {
        figure("deferred_jobs") == 0.0
    });
    assert_eq!((counts(), figure(bill)), ([1.0; 4], 0.0));
}

#[test]
fn a_failure_names_its_cause_and_changes_nothing() {
    let (canned, _) = site();
    canned.write("negative.csv", "speed,power\n1200,-1\n");
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let silent = format!(
        "--server http://{} --timeout 3s",
        silent.local_addr().unwrap()
    );
    for (args, expected, text) in [
        ("--prices none.csv", 2, "none.csv: No such file"),
        ("--cost negative.csv", 2, "negative.csv"),
        ("--partition gpu", 2, "--partition takes: main"),
        ("--per gpu", 2, "no node of main has a GPU"),
        ("--metrics 127.0.0.1:0", 2, "--every"),
        ("--machines 4", 2, "those of --partition"),
        ("--margin 10s", 2, "at least 2m"),
        ("--server localhost:8080", 2, "must be a URL"),
        ("--every 1m --prices -", 2, "standard input"),
        (&silent, 1, "(--timeout)"),
    ] {
        let mut client = canned.client(&format!("apply {args}"));
        let (code, _, errors) = run(&mut client);
        assert!(
            code == expected && errors.contains(text),
            "{args}: {code} {errors}"
        );
    }
    for (script, text) in [
        ("exec sleep 30", "sinfo did not answer within 1s"),
        (
            "echo Unable to contact slurm controller >&2; exit 1",
            "Unable to contact",
        ),
    ] {
        canned.program("sinfo", script);
        let timeout = if script.contains("sleep") { "1s" } else { "1m" };
        let (code, _, errors) = run(&mut canned.client(&format!("apply --timeout {timeout}")));
        assert!(code == 1 && errors.contains(text), "{errors}");
    }
    assert_eq!(calls(&canned), "");
}
