//! Lengths of wall-clock time, as the flags of the service and of the command line spell them.

use std::time::Duration;

use jiff::SignedDuration;

/// Bounded, so that adding one to the clock cannot overflow.
pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    const YEAR: Duration = Duration::from_hours(365 * 24);
    let duration = match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => text
            .parse::<SignedDuration>()
            .and_then(Duration::try_from)
            .ok(),
    };
    duration
        .filter(|&duration| duration <= YEAR)
        .ok_or("expected a time of up to a year, such as 500ms, 30s or 5m")
}
