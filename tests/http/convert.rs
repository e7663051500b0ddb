//! `/v1/convert`: files in, a problem out.

use std::process::Command;

use serde_json::json;

use crate::encodings::gzip;
use crate::problems::assert_close;
use crate::server::Server;
use crate::socket::Reply;

pub const JOBS: &str = "id,release,deadline,work\nloose,0,10,4\ntight,4,6,4\n";
/// One job, which ran for the first hour of 2 March 2026 on two processors.
pub const LOG: &str = "JobID|Submit|Start|Elapsed|AllocCPUS|State\n\
    7|2026-03-02T00:00:00|2026-03-02T00:00:00|01:00:00|2|COMPLETED\n";
pub const PRICES: &str =
    "time,price (EUR/MWh)\n2026-03-02T00:00Z,400\n2026-03-02T01:00Z,100\n2026-03-02T02:00Z,400\n";
const POWER: &str = "speed,power (W)\n1,1000\n";

pub fn bare(server: &Server, query: &str, file: impl AsRef<[u8]>) -> Reply {
    let label = "content-type: application/x-www-form-urlencoded";
    server.call(&format!("POST /v1/convert?{query}"), &[label], file)
}

/// A part whose name has an extension is a file of that name, such as `cost.csv`.
pub fn form(server: &Server, query: &str, parts: &[(&str, &[u8])]) -> Reply {
    let mut body = Vec::new();
    for (name, content) in parts {
        let names = match name.split_once('.') {
            Some((stem, _)) => format!("name=\"{stem}\"; filename=\"{name}\""),
            None => format!("name=\"{name}\""),
        };
        let head = format!("--edge\r\ncontent-disposition: form-data; {names}\r\n\r\n");
        body.extend([head.as_bytes(), content, b"\r\n"].concat());
    }
    body.extend(b"--edge--\r\n");
    let label = "content-type: multipart/form-data; boundary=edge";
    server.call(&format!("POST /v1/convert?{query}"), &[label], body)
}

#[track_caller]
pub fn complaint(reply: Reply) -> String {
    let error = reply.refused(422, "invalid_request");
    error["detail"].as_str().unwrap().to_owned()
}

fn notes(reply: &Reply) -> Vec<String> {
    serde_json::from_str(&reply.headers["slackwatt-notes"]).unwrap()
}

#[test]
fn a_bare_file_in_any_wrapping_becomes_a_problem_to_pass_on() {
    let server = Server::start("");
    let problem = bare(&server, "machines=1", JOBS);
    let answer = server.call("POST /v1/solve", &[], &problem.body).ok();
    assert_close(&answer["energy"], 17.0);

    let utf16: Vec<u8> = JOBS.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (line, packed) = ("POST /v1/convert?machines=1", gzip(JOBS.as_bytes()));
    for reply in [
        bare(&server, "machines=1", &packed),
        bare(&server, "machines=1", utf16),
        server.call(line, &["content-type: text/csv"], JOBS),
        server.call(line, &["content-encoding: gzip"], gzip(&packed)),
        form(
            &server,
            "",
            &[("machines", b"1"), ("file.gz", &packed), ("cost", b"")],
        ),
    ] {
        assert_eq!(reply.text(), problem.text());
    }
    assert_eq!(server.metric(r#"requests_total{route="/v1/convert""#), 6.0);
    server.log_with("/v1/convert");
}

#[test]
fn a_form_gives_what_the_command_line_gives() {
    let server = Server::start("");
    let files = [
        ("file.psv", LOG),
        ("cost.csv", POWER),
        ("prices.csv", PRICES),
    ];
    let parts = files.map(|(name, text)| (name, text.as_bytes()));
    let query = "idle_power=0&no-preemption&replay-prices=false&time-zone=+00:00";
    let reply = form(&server, query, &parts);

    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let flags = "convert file.psv --cost cost.csv --prices prices.csv \
                 --idle-power 0 --no-preemption --time-zone +00:00";
    let mut command = Command::new(env!("CARGO_BIN_EXE_slackwatt"));
    let printed = command.args(flags.split(' ')).current_dir(&folder).output();
    assert_eq!(reply.text().as_bytes(), printed.unwrap().stdout);

    // 2 kWh, moved to the hour that costs 100 EUR/MWh.
    let answer = server.solve(&reply.ok()).ok();
    assert_close(&answer["bill"], 2000.0 * 3600.0 * 100.0);
}

#[test]
fn notes_and_errors_name_parameters_and_places() {
    let server = Server::start("");
    let notes = notes(&bare(&server, "", LOG)).join("\n");
    assert!(
        notes.contains("(`deadline`)") && !notes.contains("--"),
        "{notes}"
    );
    assert!(complaint(bare(&server, "", JOBS)).ends_with("give `machines`"));

    let faulty = b"id,release,deadline,work,colour\na,0,1,-1,red\n";
    let reply = form(&server, "machines=1", &[("file.csv", faulty)]);
    assert!(self::notes(&reply).concat().contains("colour"));
    assert_eq!(reply.pointers(), ["/jobs/0/work"]);
    assert!(complaint(reply).starts_with("file.csv: line 2, column 4 (work): must be"));
}

#[test]
fn a_log_that_is_sent_to_be_solved_is_pointed_here() {
    let server = Server::start("");
    for (body, is_pointed) in [(LOG, true), ("{", false)] {
        let reply = server.call("POST /v1/solve", &[], body);
        reply.refused(400, "malformed_json");
        assert_eq!(reply.text().contains("/v1/convert"), is_pointed);
    }
}

#[test]
fn a_bad_parameter_is_named_with_the_cause() {
    let server = Server::start("");
    for (query, expected) in [
        (
            "machine=1",
            "\"machine\" is not a parameter; did you mean \"machines\"?",
        ),
        ("help", "\"help\" is not a parameter"),
        ("max-jobs=9", "\"max-jobs\" is not a parameter"),
        (
            "machines=--help",
            "`machines` is \"--help\": must be a whole number",
        ),
        ("machines=1&machines=2", "`machines` is given twice"),
        ("effort=0", "`effort` is \"0\": must be a number above 0"),
        (
            "decimal=dot",
            "`decimal` is \"dot\": must be point or comma",
        ),
        ("no-preemption=maybe", "must be true or false"),
        ("replay-prices", "need `prices` too"),
    ] {
        let detail = complaint(bare(&server, query, JOBS));
        assert!(detail.contains(expected), "{query}: {detail}");
    }
}

#[test]
fn no_parameter_reads_a_path() {
    let server = Server::start("");
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    let profiles = json!({"cubic": {"type": "power_law"}}).to_string();
    for (name, text) in [
        ("cost", POWER),
        ("prices", PRICES),
        ("cost-profiles", &profiles),
    ] {
        std::fs::write(path, text).unwrap();
        let with = |part: &str| {
            form(
                &server,
                "",
                &[("file", LOG.as_bytes()), (name, part.as_bytes())],
            )
        };
        with(text).ok();
        assert!(complaint(with(path)).starts_with(&format!("`{name}`: ")));
        let detail = complaint(bare(&server, &format!("{name}={path}"), LOG));
        assert!(detail.contains("cannot be in the query"), "{detail}");
    }
}

#[test]
fn a_broken_upload_is_refused_with_the_cause() {
    let server = Server::start("");
    let post = |label, body| server.call("POST /v1/convert", &[label], body);
    post("content-type: multipart/form-data", "").refused(415, "unsupported_media_type");
    let (log, packed) = (LOG.as_bytes(), gzip(LOG.as_bytes()));
    for (reply, expected) in [
        (bare(&server, "", ""), "empty"),
        (bare(&server, "", &packed[..30]), "cut short"),
        (bare(&server, "", LOG.replace('\n', "")), "--data-binary"),
        (form(&server, "", &[]), "but has 0"),
        (
            form(&server, "", &[("file", log), ("file", log)]),
            "but has 2",
        ),
        (
            form(&server, "", &[("file", log); 101]),
            "more than 100 parts",
        ),
        (
            form(&server, "", &[("file", log), ("price", b"")]),
            "did you mean \"prices\"?",
        ),
        (
            post("content-type: multipart/form-data; boundary=b", "--b\r\n"),
            "cannot be read",
        ),
    ] {
        let detail = complaint(reply);
        assert!(detail.contains(expected), "{detail}");
    }
}

#[test]
fn sleep_and_the_basis_of_the_figures_reach_the_chart() {
    let server = Server::start("");
    let converted = bare(&server, "already-sleeps&machines=3", LOG);
    let basis = &converted.headers["slackwatt-basis"];
    assert_eq!(
        basis,
        "log,cores,assumed-power,assumed-sleep,already-sleeps"
    );

    let problem: serde_json::Value = serde_json::from_slice(&converted.body).unwrap();
    let answer = server.call("POST /v1/solve", &[], &converted.body).ok();
    let drawing = json!({"problem": problem, "schedule": answer}).to_string();
    let drawn = server.call(&format!("POST /v1/draw?basis={basis}"), &[], &drawing);
    let svg = String::from_utf8(drawn.body).unwrap();
    for words in [
        "with hindsight",
        "idle machines sleep either way",
        "<title>asleep: ",
    ] {
        assert!(svg.contains(words), "no {words:?} in {svg}");
    }
    let unknown = server.call("POST /v1/draw?basis=guess", &[], &drawing);
    assert!(complaint(unknown).contains("assumed-power"));
}
