//! Runs Slurm's programs: without a shell, in a known environment, and not for ever.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};

use super::error::Error;
use crate::policy::Time;

/// Variables that would filter or reshape the output, and our own, which may hold a token.
const UNWANTED: [&str; 5] = [
    "SQUEUE_",
    "SINFO_",
    "SCONTROL_",
    "SLURM_CLUSTERS",
    "SLACKWATT_",
];

#[derive(Debug, Default)]
pub(crate) struct Invocation {
    pub program: &'static str,
    pub args: Vec<String>,
    pub variable: Option<(&'static str, String)>,
    /// Commands for standard input, which are carried out even if this process is killed.
    pub script: Option<String>,
}

impl Invocation {
    pub fn new(program: &'static str, args: &[impl AsRef<str>]) -> Self {
        Self {
            program,
            args: args.iter().map(|arg| arg.as_ref().to_owned()).collect(),
            ..Self::default()
        }
    }
}

/// All that the client knows of the world.
pub(crate) trait Tools {
    /// The program's output, if it succeeds.
    fn run(&self, invocation: &Invocation) -> Result<String, Error>;

    fn now(&self) -> Time;

    /// For a call that a pass can do without: a refusal gives no output. A hang is still an error.
    fn run_optional(&self, invocation: &Invocation) -> Result<String, Error> {
        match self.run(invocation) {
            Err(Error::Failed(_)) => Ok(String::new()),
            result => result,
        }
    }
}

/// The programs on the `PATH`.
pub(crate) struct Installed {
    pub timeout: Duration,
}

impl Tools for Installed {
    fn run(&self, invocation: &Invocation) -> Result<String, Error> {
        let program = invocation.program;
        let mut child = command(invocation).spawn().map_err(|error| {
            Error::Failed(match error.kind() {
                io::ErrorKind::NotFound => {
                    format!("{program} is not on the PATH; run this where Slurm's commands work")
                }
                _ => format!("cannot run {program}: {error}"),
            })
        })?;
        if let Some((mut input, script)) = child.stdin.take().zip(invocation.script.as_ref()) {
            // A program that does not read has failed, and its exit code says so.
            input.write_all(script.as_bytes()).ok();
        }
        let Some(outcome) = self.finish(&mut child) else {
            child.kill().ok();
            // One that is stuck in the kernel must not hold up the next pass.
            thread::spawn(move || child.wait());
            let timeout = SignedDuration::try_from(self.timeout).unwrap_or(SignedDuration::MAX);
            let message = format!("{program} did not answer within {timeout:#} (--timeout)");
            return Err(Error::Hung(message));
        };
        outcome.map_err(|cause| Error::Failed(format!("{program} failed: {cause}")))
    }

    fn now(&self) -> Time {
        Timestamp::now().as_second()
    }
}

impl Installed {
    /// The output or the complaint; `None` if the time ran out.
    fn finish(&self, child: &mut Child) -> Option<Result<String, String>> {
        let began = Instant::now();
        let left = || self.timeout.checked_sub(began.elapsed());
        let (output, complaint) = (drain(child.stdout.take()), drain(child.stderr.take()));
        let output = output.recv_timeout(left()?).ok()?;
        let complaint = complaint.recv_timeout(left()?).ok()?;
        loop {
            match child.try_wait() {
                Ok(Some(status)) if status.success() => return Some(Ok(output)),
                Ok(Some(status)) if complaint.trim().is_empty() => {
                    return Some(Err(status.to_string()));
                }
                Ok(Some(_)) => return Some(Err(complaint.trim().replace('\n', "; "))),
                Ok(None) => thread::sleep(left()?.min(Duration::from_millis(1))),
                Err(error) => return Some(Err(error.to_string())),
            }
        }
    }
}

fn command(invocation: &Invocation) -> Command {
    let mut command = Command::new(invocation.program);
    for (name, _) in std::env::vars_os() {
        let is_named = |prefix: &&str| name.as_encoded_bytes().starts_with(prefix.as_bytes());
        if UNWANTED.iter().any(is_named) {
            command.env_remove(&name);
        }
    }
    command
        .args(&invocation.args)
        .envs(invocation.variable.clone())
        // Unix seconds know no time zone, and a length of 0 cuts no list of array tasks short.
        .envs([("SLURM_TIME_FORMAT", "%s"), ("SLURM_BITSTR_LEN", "0")])
        .stderr(Stdio::piped());
    if invocation.script.is_some() {
        // Neither a signal to our group nor a prompt into our closed pipe may end it halfway.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.stdin(Stdio::piped()).stdout(Stdio::null());
    } else {
        command.stdin(Stdio::null()).stdout(Stdio::piped());
    }
    command
}

/// Reads a pipe to its end on a thread of its own, so that the wait can have a limit.
fn drain(pipe: Option<impl Read + Send + 'static>) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(Err(_)) = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes)) {
            return;
        }
        sender.send(String::from_utf8_lossy(&bytes).into()).ok();
    });
    receiver
}
