//! Remarks and progress on standard error, and the flags that every planning command shares.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::failure::{Exit, Failure};
use super::style::{BAD, NOTE};
use crate::words::printable;

/// Work that is done within one tick shows no progress at all.
const TICK: Duration = Duration::from_millis(200);

static IS_QUIET: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
#[command(next_help_heading = "Running", about = None, long_about = None)]
pub(super) struct Manner {
    /// Print no notes or progress, only the result and errors
    #[arg(short, long)]
    quiet: bool,

    /// Threads to plan with; they change no result [default: the cores]
    #[arg(long, env = "SLACKWATT_THREADS", value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Manner {
    /// For the whole process, so before any work.
    pub fn apply(&self) -> Result<(), Failure> {
        IS_QUIET.store(self.quiet, Relaxed);
        let Some(threads) = self.threads else {
            return Ok(());
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
        (pool.build_global())
            .map_err(|error| Failure::new(Exit::Failed, format!("--threads: {error}")))
    }
}

/// One line on standard error, unless it is a note and those are not wanted.
pub(super) fn remark(label: &str, text: &str) {
    if label != "note" || !IS_QUIET.load(Relaxed) {
        tell(label, text);
    }
}

/// Users' text in the line cannot steer the terminal.
fn tell(label: &str, text: &str) {
    let (style, text) = (
        if label == "note" { NOTE } else { BAD },
        printable(text, usize::MAX),
    );
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}");
}

pub(super) fn report(failure: &Failure) -> ExitCode {
    (failure.messages.iter()).for_each(|message| tell("error", message));
    (failure.advice.iter()).for_each(|advice| tell("note", advice));
    ExitCode::from(failure.exit as u8)
}

/// Does `work`, with a spinner and a clock if that takes long and standard error is a terminal.
pub(super) fn with_progress<T>(activity: String, work: impl FnOnce() -> T) -> T {
    let template = format!("{{spinner}} {activity} {{elapsed}}");
    showing(
        &template,
        ProgressBar::new_spinner(),
        &AtomicU64::new(0),
        work,
    )
}

/// The same with a bar. `work` calls its argument after each of its `steps`, from any thread.
pub(super) fn with_bar<T>(
    activity: &str,
    steps: usize,
    work: impl FnOnce(&(dyn Fn() + Sync)) -> T,
) -> T {
    let template = format!("{activity} {{wide_bar}} {{percent}}% {{elapsed}}, {{eta}} left");
    let steps_done = AtomicU64::new(0);
    let step = || {
        steps_done.fetch_add(1, Relaxed);
    };
    showing(
        &template,
        ProgressBar::new(steps as u64),
        &steps_done,
        || work(&step),
    )
}

fn showing<T>(
    template: &str,
    bar: ProgressBar,
    steps_done: &AtomicU64,
    work: impl FnOnce() -> T,
) -> T {
    if IS_QUIET.load(Relaxed) || !io::stderr().is_terminal() {
        bar.set_draw_target(ProgressDrawTarget::hidden());
        return work();
    }
    bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style()));
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        scope.spawn(move || {
            while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                bar.update(|state| state.set_pos(steps_done.load(Relaxed)));
            }
            bar.finish_and_clear();
        });
        work()
    })
}
