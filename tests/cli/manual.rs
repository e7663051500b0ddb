//! Runs the `console` blocks of the docs in a shell, and compares what they print.
//!
//! `$ cat NAME` creates the file that it shows. A shown line that ends in `…` stands for any
//! line that begins so.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::run::BINARY;

/// Each command, with the lines shown after it.
fn transcript(page: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1);
    let mut steps = Vec::new();
    for line in blocks.flat_map(|block| block.lines().take_while(|&line| line != "```")) {
        match line.strip_prefix("$ ") {
            Some(command) => steps.push((command, Vec::new())),
            None => steps.last_mut().unwrap().1.push(line),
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
fn the_command_line_page_is_true() {
    check("docs/cli.md");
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
