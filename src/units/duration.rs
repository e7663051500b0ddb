//! Lengths of time, in seconds.

use std::time::Duration;

use jiff::{Span, SpanRelativeTo};

/// Whether this is one of Slurm's words for no limit.
pub fn is_unlimited(text: &str) -> bool {
    let words = ["unlimited", "infinite", "partition_limit"];
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// `MM:SS`, `HH:MM:SS`, `D-HH`, `D-HH:MM` or `D-HH:MM:SS`, the seconds perhaps with a fraction.
pub fn slurm_duration(text: &str) -> Option<f64> {
    let (days, clock) = match text.split_once('-') {
        Some((days, clock)) => (Some(days), clock),
        None => (None, text),
    };
    let [days, hours, minutes, seconds] = match (days, &clock.split(':').collect::<Vec<_>>()[..]) {
        (None, &[minutes, seconds]) => ["0", "0", minutes, seconds],
        (Some(days), &[hours]) => [days, hours, "0", "0"],
        (Some(days), &[hours, minutes]) => [days, hours, minutes, "0"],
        (days, &[hours, minutes, seconds]) => [days.unwrap_or("0"), hours, minutes, seconds],
        _ => return None,
    };
    let whole = |digits: &str| digits.parse::<u32>().ok().map(f64::from);
    let (days, hours, minutes) = (whole(days)?, whole(hours)?, whole(minutes)?);
    let seconds: f64 = seconds.replace(',', ".").parse().ok()?;
    let on_a_clock =
        (days == 0.0 || hours < 24.0) && minutes < 60.0 && (0.0..60.0).contains(&seconds);
    on_a_clock.then_some(((days * 24.0 + hours) * 60.0 + minutes) * 60.0 + seconds)
}

/// A duration in a file that Slurm may not have written: its forms, `1 day, 2:30:00`, `2h 30m` or
/// `PT2H30M`. `None` for a text that does not look like one.
pub fn written_duration(text: &str) -> Option<Result<f64, String>> {
    if let Some(seconds) = slurm_duration(text) {
        return Some(match (text.contains('-'), text.matches(':').count()) {
            // As likely a year and a month, or a range.
            (true, 0) => return None,
            (false, 1) => {
                Err("could be hours and minutes or minutes and seconds; write HH:MM:SS".to_owned())
            }
            _ => Ok(seconds),
        });
    }
    if let Some(seconds) = days_and_clock(text) {
        return Some(Ok(seconds));
    }
    if text.contains(':') {
        return None;
    }
    worded_duration(text).map(Ok)
}

/// `500ms`, `1.5h`, `1d 12h` or `PT2H30M`. A day is 24 hours.
pub fn worded_duration(text: &str) -> Option<f64> {
    let span: Span = text.parse().ok()?;
    let duration = span.to_duration(SpanRelativeTo::days_are_24_hours()).ok()?;
    Some(duration.as_secs_f64())
}

/// The value of a flag that limits wall-clock time. A plain number is in seconds. The time is
/// bounded, so that adding it to the clock cannot overflow.
pub fn wall_time(text: &str) -> Result<Duration, &'static str> {
    const YEAR: Duration = Duration::from_hours(365 * 24);
    let seconds = text.parse().ok().or_else(|| worded_duration(text));
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|&duration| duration <= YEAR)
        .ok_or("expected a time of up to a year, such as 500ms, 30s or 5m")
}

/// Days before a clock's time: `0 days 02:10:05` (pandas), `1 day, 2:10:05` (Python), `1+02:10:05`
/// (HTCondor), `1:02:10:05` (Grid Engine), `1.02:10:05` (.NET) or `1d 02:10:05`.
fn days_and_clock(text: &str) -> Option<f64> {
    let (days, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let (mark, clock) = rest.split_at(rest.find(|c: char| c.is_ascii_digit())?);
    let is_worded =
        ["d", "day", "days"].contains(&mark.trim_matches([' ', ',']).to_lowercase().as_str());
    let is_marked = ["+", ":", ".", " "].contains(&mark) && clock.matches(':').count() == 2;
    ((is_worded || is_marked) && clock.contains(':'))
        .then(|| slurm_duration(&format!("{days}-{clock}")))?
}
