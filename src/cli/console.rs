//! Results on standard output; remarks and progress on standard error.

use std::io::{self, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::{Exit, Failure};
use crate::render::words::printable;

/// Work that is done within one tick shows no progress at all.
const TICK: Duration = Duration::from_millis(200);

pub(super) fn is_terminal() -> bool {
    io::stdout().is_terminal()
}

/// A reader that has seen enough, as `head` does, is no failure.
pub(super) fn print(write: impl FnOnce(&mut StdoutLock) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::new(
            Exit::Failed,
            format!("cannot write the output: {error}"),
        )),
        _ => Ok(()),
    }
}

pub(super) fn print_line(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    print_chunks(&[text])
}

/// Prints the chunks one after another, and ends the line if the last does not.
pub(super) fn print_chunks(chunks: &[impl AsRef<[u8]>]) -> Result<(), Failure> {
    print(|output| {
        chunks
            .iter()
            .try_for_each(|chunk| output.write_all(chunk.as_ref()))?;
        match chunks.last() {
            Some(last) if last.as_ref().ends_with(b"\n") => Ok(()),
            _ => writeln!(output),
        }
    })
}

/// One line on standard error. Users' text in it cannot steer the terminal.
pub(super) fn remark(label: &str, text: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{label}: {}", printable(text, usize::MAX));
}

/// Prints the service's error document, for a reader that expects JSON whatever happens.
pub(super) fn print_document(failure: Failure) -> Failure {
    let printed = failure.document.as_ref().map(print_line);
    printed.and_then(Result::err).unwrap_or(failure)
}

pub(super) fn report(failure: &Failure) -> ExitCode {
    for message in &failure.messages {
        remark("error", message);
    }
    for advice in &failure.advice {
        remark("note", advice);
    }
    ExitCode::from(failure.exit as u8)
}

/// Does `work`, with a spinner and a clock if that takes long and standard error is a terminal.
pub(super) fn with_progress<T>(activity: String, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let spinner = ProgressBar::new_spinner();
    let template = format!("{{spinner}} {activity} {{elapsed}}");
    spinner.set_style(ProgressStyle::with_template(&template).unwrap_or_else(|_| spinner.style()));
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        scope.spawn(move || {
            while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        work()
    })
}
