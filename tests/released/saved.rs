//! The release's files, and today's binary.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/released/saved/{name}"))
}

pub fn text(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap()
}

pub fn json(name: &str) -> Value {
    serde_json::from_str(&text(name)).unwrap()
}

/// The names of the files in a folder, without their extensions.
pub fn names(folder: &str) -> Vec<String> {
    let files = path(folder).read_dir().unwrap();
    let stem = |file: PathBuf| file.file_stem().unwrap().to_str().unwrap().to_owned();
    let names: Vec<String> = files.map(|file| stem(file.unwrap().path())).collect();
    assert!(!names.is_empty(), "nothing is saved in {folder}");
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
