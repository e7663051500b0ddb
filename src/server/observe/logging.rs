//! Where log lines go and what they look like.

use std::io::{self, IsTerminal};

use crate::server::settings::{LogFormat, Settings};

/// Once in a process.
pub fn start_logging(settings: &Settings) -> io::Result<()> {
    let builder = tracing_subscriber::fmt()
        .with_max_level(settings.log_level)
        .with_target(false)
        // A closed log pipe must not fail the requests.
        .log_internal_errors(false)
        .with_writer(io::stderr);
    let started = match settings.log_format {
        LogFormat::Text => builder.with_ansi(io::stderr().is_terminal()).try_init(),
        LogFormat::Json => builder
            .json()
            .flatten_event(true)
            .with_span_list(false)
            .try_init(),
    };
    started.map_err(io::Error::other)?;
    // As a field, so that it stays on one line in either format.
    std::panic::set_hook(Box::new(|panic| {
        tracing::error!(cause = panic.to_string().as_str(), "panicked");
    }));
    Ok(())
}
