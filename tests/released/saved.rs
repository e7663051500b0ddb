//! The releases' files, and today's binary.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub const RELEASES: [&str; 2] = ["a221220", "171d1cc"];

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/released/saved/{name}"))
}

pub fn text(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap()
}

pub fn json(name: &str) -> Value {
    serde_json::from_str(&text(name)).unwrap()
}

/// Each release with the name of each file in its `folder`, without the extension.
pub fn names(folder: &str) -> Vec<(&'static str, String)> {
    let mut names = Vec::new();
    for release in RELEASES {
        for file in path(&format!("{release}/{folder}")).read_dir().unwrap() {
            let stem = file.unwrap().path().file_stem().unwrap().to_owned();
            names.push((release, stem.into_string().unwrap()));
        }
    }
    names
}

/// Runs today's binary in the folder of the saved files.
pub fn today(args: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slackwatt"));
    command.args(args).current_dir(path("")).output().unwrap()
}

#[track_caller]
pub fn today_json(args: &[&str]) -> Value {
    let output = today(args);
    let complaint = String::from_utf8_lossy(&output.stderr);
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{args:?}: {complaint}"))
}
