//! Starts the binary on a free port.

use std::io::{BufRead, BufReader};
use std::net::SocketAddr;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::socket::{Reply, Socket};

/// How long a test waits for what should happen at once. Generous: no test measures speed.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct Server {
    pub address: SocketAddr,
    pub process: Child,
    log: Arc<Mutex<String>>,
}

pub fn command(flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slackwatt"));
    command
        .args(["serve", "--listen=127.0.0.1:0"])
        .args(flags.split_whitespace());
    command.stderr(Stdio::piped());
    command
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(
            started.elapsed() < PATIENCE,
            "timed out waiting until {what}"
        );
        thread::sleep(Duration::from_millis(5));
    }
}

impl Server {
    pub fn start(flags: &str) -> Self {
        Self::spawn(&mut command(flags))
    }

    pub fn spawn(command: &mut Command) -> Self {
        let mut process = command.spawn().unwrap();
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines();
        let first = lines.next().unwrap().unwrap();
        let (_, address) = first.split_once("listening on http://").expect(&first);
        let address = address.split([' ', '"']).next().unwrap().parse().unwrap();
        let log = Arc::new(Mutex::new(first + "\n"));
        let written = log.clone();
        thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                written.lock().unwrap().extend([&line, "\n"]);
            }
        });
        Self {
            address,
            process,
            log,
        }
    }

    /// The log so far, once it holds `text`.
    pub fn log_with(&self, text: &str) -> String {
        wait_until(text, || self.log.lock().unwrap().contains(text));
        self.log.lock().unwrap().clone()
    }

    pub fn connect(&self) -> Socket {
        Socket::connect(self.address)
    }

    /// `line` is the method and the path.
    pub fn call(&self, line: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Reply {
        self.connect().request(line, headers, body.as_ref()).reply()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.call(&format!("GET {path}"), &[], "")
    }

    pub fn post(&self, path: &str, body: &Value) -> Reply {
        self.call(&format!("POST {path}"), &[], body.to_string())
    }

    pub fn solve(&self, problem: &Value) -> Reply {
        self.post("/v1/solve", problem)
    }

    /// Sends a problem and leaves the answer unread.
    pub fn begin(&self, problem: &Value) -> Socket {
        self.connect()
            .request("POST /v1/solve", &[], problem.to_string().as_bytes())
    }

    /// The sum of the series that begin with `slackwatt_` and `name`.
    pub fn metric(&self, name: &str) -> f64 {
        let (text, name) = (self.get("/metrics").text(), format!("slackwatt_{name}"));
        let series = text.lines().filter(|line| line.starts_with(&name));
        series
            .map(|line| line.rsplit(' ').next().unwrap().parse::<f64>().unwrap())
            .sum()
    }

    pub fn wait_for(&self, metric: &str, value: u32) {
        wait_until(&format!("{metric} is {value}"), || {
            self.metric(metric) == f64::from(value)
        });
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
