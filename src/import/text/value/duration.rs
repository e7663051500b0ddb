//! Lengths of time, in seconds.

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
pub fn duration(text: &str) -> Option<Result<f64, String>> {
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
    let span: Span = text.parse().ok().filter(|_| !text.contains(':'))?;
    let duration = span.to_duration(SpanRelativeTo::days_are_24_hours()).ok()?;
    Some(Ok(duration.as_secs_f64()))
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
