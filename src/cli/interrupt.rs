//! Ctrl-C and SIGTERM as a container's first process.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::register_conditional_shutdown;

/// The kernel spares process 1 every signal that it has no handler for. This makes it exit with
/// the code that a shell reports for any other process.
pub(super) fn exit_on_signals() {
    if std::process::id() != 1 {
        return;
    }
    for signal in [SIGINT, SIGTERM] {
        let always = Arc::new(AtomicBool::new(true));
        // Without the handler the command still does its work.
        register_conditional_shutdown(signal, 128 + signal, always).ok();
    }
}
