//! From SIGTERM to the exit.

use std::io;
use std::time::Duration;

use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use super::settings::Settings;

/// The end of the grace period, kept for telling the last clients to go elsewhere.
const LAST_WORDS: Duration = Duration::from_millis(200);

/// The stages of a shutdown, in order.
#[derive(Default)]
pub(super) struct Shutdown {
    /// `/readyz` fails.
    pub unready: CancellationToken,
    /// New work is refused, and connections close after their answer.
    pub draining: CancellationToken,
    /// Work that is still running gets a 503.
    pub giving_up: CancellationToken,
    /// The connections that the exit waits for.
    pub connections: TaskTracker,
}

impl Shutdown {
    /// Returns when it is time to exit. A second signal cuts the grace period short.
    pub(super) async fn follow(&self, mut signals: Signals, settings: &Settings) {
        signals.next().await;
        self.unready.cancel();
        tracing::info!("shutting down");
        self.connections.close();
        let drained = async {
            sleep(settings.shutdown_delay).await;
            self.draining.cancel();
            self.connections.wait().await;
        };
        tokio::select! {
            () = drained => return,
            () = sleep(settings.shutdown_grace.saturating_sub(LAST_WORDS)) => {}
            () = signals.next() => {}
        }
        tracing::warn!(
            connections = self.connections.len(),
            "giving up on requests in flight"
        );
        self.draining.cancel();
        self.giving_up.cancel();
        timeout(LAST_WORDS, self.connections.wait()).await.ok();
    }
}

/// SIGTERM and Ctrl-C, caught from the moment this exists.
#[cfg(unix)]
pub(super) struct Signals([tokio::signal::unix::Signal; 2]);

#[cfg(unix)]
impl Signals {
    pub(super) fn listen() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self([
            signal(SignalKind::terminate())?,
            signal(SignalKind::interrupt())?,
        ]))
    }

    async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.0;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

/// Ctrl-C, caught from the moment this exists.
#[cfg(windows)]
pub(super) struct Signals(tokio::signal::windows::CtrlC);

#[cfg(windows)]
impl Signals {
    pub(super) fn listen() -> io::Result<Self> {
        tokio::signal::windows::ctrl_c().map(Self)
    }

    async fn next(&mut self) {
        self.0.recv().await;
    }
}
