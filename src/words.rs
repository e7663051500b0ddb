//! Numbers and names as people read them.

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};

use crate::{Problem, Schedule};

pub(crate) const MOMENT: &str = "%Y-%m-%d %H:%M:%S";
pub(crate) const TO_THE_MINUTE: &str = "%Y-%m-%d %H:%M";

/// `value` to four significant digits, with an exponent only where digits would be hard to count.
pub(crate) fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if value == 0.0 {
        "0".to_owned()
    } else if (1e3..1e9).contains(&value.abs()) {
        grouped(&format!("{value:.0}"))
    } else if (1e-3..=1e3).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// To the cent, unless that would leave too few digits or too many.
pub(crate) fn money(amount: f64) -> String {
    match format!("{amount:.2}").split_once('.') {
        Some((whole, cents)) if (1.0..1e12).contains(&amount.abs()) => {
            format!("{}.{cents}", grouped(whole))
        }
        _ => figure(amount),
    }
}

/// A fraction as a percentage.
pub(crate) fn percent(fraction: f64) -> String {
    format!("{:.1}%", 100.0 * fraction).replace("-0.0%", "0.0%")
}

/// "1 job", "1,200 jobs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(&count.to_string()))
}

/// "12 jobs on 4 machines, 2 jobs late, 1 job dropped".
pub(crate) fn headline(problem: &Problem, schedule: &Schedule) -> String {
    let jobs = counted(schedule.jobs.len(), "job");
    let mut headline = format!("{jobs} on {}", counted(problem.machine_count(), "machine"));
    let late = schedule
        .jobs
        .iter()
        .filter(|plan| plan.lateness.is_some())
        .count();
    for (count, fate) in [(late, "late"), (schedule.unscheduled.len(), "dropped")] {
        if count > 0 {
            headline += &format!(", {} {fate}", counted(count, "job"));
        }
    }
    headline
}

/// A level's label as [`printable`] has it, with a long fraction at its start rounded.
pub(crate) fn short_label(label: &str, most: usize) -> String {
    const MOST_DECIMALS: usize = 4;
    let rest = label.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &label[..label.len() - rest.len()];
    match (number.split_once('.'), number.parse()) {
        (Some((_, decimals)), Ok(value)) if decimals.len() > MOST_DECIMALS => {
            printable(&(figure(value) + rest), most)
        }
        _ => printable(label, most),
    }
}

/// Whether a time lies between 1985 and 2103 if it is in Unix seconds, which it then likely is.
pub(crate) fn is_unix_seconds(time: f64) -> bool {
    (4.8e8..4.2e9).contains(&time)
}

/// Unix seconds by a `strftime` format.
pub(crate) fn date_in(zone: &TimeZone, unix_seconds: f64, format: &str) -> String {
    let moment = Timestamp::from_second(unix_seconds.round() as i64).unwrap_or_default();
    moment
        .to_zoned_datetime(zone.clone())
        .strftime(format)
        .to_string()
}

/// "Europe/Berlin", "UTC", "UTC+01".
pub(crate) fn zone_name(zone: &TimeZone) -> String {
    match (zone.iana_name(), zone.to_fixed_offset()) {
        (Some(name), _) => name.to_owned(),
        (None, offset) => format!("UTC{}", offset.unwrap_or(Offset::UTC)),
    }
}

/// A user's text cut to `most` characters, without those that steer a terminal or that XML forbids.
pub(crate) fn printable(text: &str, most: usize) -> String {
    let unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let shown = text.chars().map(|c| if unprintable(c) { '�' } else { c });
    if text.chars().nth(most).is_some() {
        shown.take(most.saturating_sub(1)).chain(['…']).collect()
    } else {
        shown.collect()
    }
}

fn grouped(integer: &str) -> String {
    let mut text = integer.to_owned();
    let first_digit = usize::from(integer.starts_with('-'));
    for at in (first_digit + 1..integer.len().saturating_sub(2))
        .rev()
        .step_by(3)
    {
        text.insert(at, ',');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_four_digits_at_any_size() {
        let cases = [
            (-0.0, "0"),
            (0.1 + 0.2, "0.3"),
            (2.0 / 3.0, "0.6667"),
            (999.4, "999.4"),
            (1000.0, "1,000"),
            (-123456.7, "-123,457"),
            (7.31070255898e9, "7.311e9"),
            (1.5e-12, "1.5e-12"),
        ];
        for (value, text) in cases {
            assert_eq!(figure(value), text);
        }
    }

    #[test]
    fn only_a_long_fraction_in_a_label_is_rounded() {
        assert_eq!(short_label("58.62785862785863 MHz", 24), "58.63 MHz");
        for kept in ["2400000", "2.4 GHz", "1.2.34567", "P0"] {
            assert_eq!(short_label(kept, 24), kept);
        }
    }

    #[test]
    fn printable_text_is_short_and_inert() {
        assert_eq!(printable("größe", 5), "größe");
        assert_eq!(printable("größer", 5), "größ…");
        assert_eq!(printable("\u{1b}[2J\n", 9), "�[2J�");
    }
}
