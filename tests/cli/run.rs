//! Runs the binary and holds what it printed.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::NamedTempFile;

pub const BINARY: &str = env!("CARGO_BIN_EXE_slackwatt");

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// `args` are split at spaces; the working directory is the package's root.
pub fn command(args: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(args.split_whitespace());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(args: &str, stdin: impl AsRef<[u8]>) -> Outcome {
    let stdin = file(stdin);
    let output = command(args)
        .stdin(stdin.reopen().unwrap())
        .output()
        .unwrap();
    Outcome {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// `FILE` in `args` stands for a file that holds `content`.
pub fn with_file(args: &str, content: &str, stdin: &str) -> Outcome {
    let file = file(content);
    run(&args.replace("FILE", &file.path().to_string_lossy()), stdin)
}

pub fn file(content: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file
}

/// The binary without a command, on a free port, until this is dropped.
pub struct Service {
    pub port: u16,
    process: Child,
}

impl Service {
    pub fn start() -> Self {
        let mut process = command("--listen 127.0.0.1:0").spawn().unwrap();
        let mut log = BufReader::new(process.stderr.as_mut().unwrap()).lines();
        let port = log.find_map(|line| {
            let address = line.ok()?.split_once("127.0.0.1:")?.1.to_owned();
            address
                .split(|c: char| !c.is_ascii_digit())
                .next()?
                .parse()
                .ok()
        });
        Self {
            port: port.unwrap(),
            process,
        }
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl Outcome {
    #[track_caller]
    pub fn text(&self) -> &str {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        &self.stdout
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(self.text()).unwrap()
    }

    /// One field of every job.
    #[track_caller]
    pub fn jobs(&self, field: &str) -> Value {
        let jobs = self.json()["jobs"].as_array().unwrap().clone();
        jobs.into_iter().map(|mut job| job[field].take()).collect()
    }

    #[track_caller]
    pub fn remarks(&self, words: &str) -> &Self {
        assert!(
            self.stderr.contains(words),
            "no {words:?} in:\n{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn prints(&self, words: &str) -> &Self {
        assert!(
            self.stdout.contains(words),
            "no {words:?} in:\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn fails(&self, code: i32, words: &str) -> &Self {
        assert_eq!(self.code, Some(code), "{self:?}");
        self.remarks(words)
    }
}
