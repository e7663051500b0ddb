//! Runs the `console` blocks of the docs in a shell, and compares what they print.
//!
//! `$ cat NAME` creates the file that it shows. A shown line that ends in `…` stands for any
//! line that begins so.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::run::{BINARY, Service};

/// The lines of the blocks in `language`.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let opening = format!("```{language}\n");
    let blocks = page.split(&opening).skip(1);
    let lines = blocks.flat_map(|block| block.lines().take_while(|&line| line != "```"));
    lines.collect()
}

/// Each command, with the lines shown after it.
fn transcript(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut steps: Vec<(String, Vec<&str>)> = Vec::new();
    for line in blocks(page, "console") {
        match (line.strip_prefix("$ "), steps.last_mut()) {
            (Some(command), _) => steps.push((command.to_owned(), Vec::new())),
            (None, Some((command, _))) if command.ends_with('\\') => {
                *command += &format!("\n{line}")
            }
            (None, step) => step.unwrap().1.push(line),
        }
    }
    steps
}

fn matches(shown: &str, printed: &str) -> bool {
    shown
        .strip_suffix('…')
        .map_or(shown == printed, |start| printed.starts_with(start))
}

fn check(page: &str) {
    let folder = tempfile::tempdir().unwrap();
    let examples = fs::canonicalize("examples").unwrap();
    std::os::unix::fs::symlink(examples, folder.path().join("examples")).unwrap();
    let binaries = Path::new(BINARY).parent().unwrap().display();
    let path = format!("{binaries}:{}", env::var("PATH").unwrap());

    let page = fs::read_to_string(page).unwrap();
    // curl is led from the address that the page names to a service on a free port.
    let service = page.contains("$ curl").then(Service::start);
    if let Some(Service { port, .. }) = service {
        let settings = format!("connect-to = \"::127.0.0.1:{port}\"\nnoproxy = \"*\"");
        fs::write(folder.path().join(".curlrc"), settings).unwrap();
    }
    let steps = transcript(&page);
    assert!(!steps.is_empty());
    for (command, shown) in steps {
        if let Some(name) = command.strip_prefix("cat ") {
            fs::write(folder.path().join(name), shown.join("\n") + "\n").unwrap();
            continue;
        }
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]);
        let output = shell
            .current_dir(&folder)
            .env("PATH", &path)
            .env("CURL_HOME", folder.path())
            .output()
            .unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        let printed: Vec<&str> = text.lines().collect();
        let same = shown
            .iter()
            .zip(&printed)
            .all(|(shown, printed)| matches(shown, printed));
        assert!(same && shown.len() == printed.len(), "$ {command}\n{text}");
    }
}

#[test]
fn the_readme_is_true() {
    check("README.md");
}

/// These build or never end, so no test runs them as written: `.ci/docker` runs Compose,
/// `.ci/package` installs, `.ci/run` tests, and [`check`] starts the binary that `cargo run` does.
#[test]
fn the_readme_has_no_other_commands_than_those_that_ci_runs() {
    let readme = fs::read_to_string("README.md").unwrap();
    let commands = blocks(&readme, "sh").into_iter();
    let commands: Vec<&str> = commands
        .map(|line| line.split("  #").next().unwrap().trim())
        .collect();
    assert_eq!(
        commands,
        [
            "docker compose up",
            "cargo run --release",
            "cargo install --locked --path .",
            "cargo test",
        ]
    );
}

#[test]
fn the_command_line_page_is_true() {
    check("docs/cli.md");
}

#[test]
fn the_api_page_is_true() {
    check("docs/api.md");
}

#[test]
fn the_chart_page_is_true() {
    check("docs/chart.md");
}

#[test]
fn the_imports_page_is_true() {
    check("docs/imports.md");
}

#[test]
fn the_job_lists_page_is_true() {
    check("docs/job-lists.md");
}

#[test]
fn the_power_page_is_true() {
    check("docs/power.md");
}

#[test]
fn the_prices_page_is_true() {
    check("docs/prices.md");
}

#[test]
fn the_saving_page_is_true() {
    check("docs/saving.md");
}

#[test]
fn the_replay_page_is_true() {
    check("docs/replay.md");
}
