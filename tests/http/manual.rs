//! The manual against the service.

use serde_json::Value;

use crate::problems::{assert_close, nested};
use crate::server::{Server, command};

const API: &str = include_str!("../../docs/api.md");
const OPERATIONS: &str = include_str!("../../docs/operations.md");

fn block(tag: &str) -> &'static str {
    let (_, rest) = API.split_once(&format!("```json {tag}")).unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
fn the_examples_get_the_answers_shown() {
    let server = Server::start("");
    let request = block("request");
    let misspelt = request.replacen("work", "wrk", 1);
    for (body, tag) in [(request, "answer"), (&misspelt, "error")] {
        let shown: Value = serde_json::from_str(block(tag)).unwrap();
        assert_eq!(server.call("POST /v1/solve", &[], body).json(), shown);
    }
}

#[test]
fn the_priced_example_has_the_bill_stated() {
    let reply = Server::start("").call("POST /v1/solve", &[], block("priced request"));
    assert_close(&reply.ok()["bill"], 12.0);
}

#[test]
fn every_setting_and_metric_is_listed() {
    let server = Server::start("");
    server.solve(&nested());
    server.get("/nowhere");
    let help = command("--help").output().unwrap().stdout;
    let metrics = server.get("/metrics").text();

    let help = String::from_utf8(help).unwrap();
    let variables = help
        .split([' ', '=', ']', '\n'])
        .filter_map(|word| word.strip_prefix("SLACKWATT_"));
    let flags = variables.map(|name| format!("`--{}`", name.to_lowercase().replace('_', "-")));
    let types = metrics
        .lines()
        .filter_map(|line| line.strip_prefix("# TYPE "));
    let names: Vec<String> = flags
        .chain(types.map(|line| line.split(' ').next().unwrap().into()))
        .collect();
    assert!(names.len() > 30, "{names:?}");
    for name in names {
        assert!(
            OPERATIONS.contains(&name),
            "{name} is not in docs/operations.md"
        );
    }
}
