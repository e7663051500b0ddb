//! Deadlines for jobs that have none.

use std::fmt;
use std::str::FromStr;

use super::text::Conventions;
use super::text::value::{Notation, Quantity};

/// How much later than logged a job may finish. No rule allows less than the logged run time,
/// so the logged schedule always meets the deadlines.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum DeadlineRule {
    /// It may take this many times its run time.
    Stretch(f64),
    /// It may take this much longer than its run time. A plain number is in the jobs' own unit.
    Delay(Quantity),
    /// It may take as long as its owner asked for.
    Limit,
}

impl Default for DeadlineRule {
    fn default() -> Self {
        Self::Stretch(2.0)
    }
}

impl DeadlineRule {
    pub fn deadline(self, start: f64, run_time: f64, time_limit: Option<f64>) -> f64 {
        match (self, time_limit) {
            (Self::Stretch(factor), _) => start + factor * run_time,
            (Self::Delay(delay), _) => start + run_time + delay.value(),
            (Self::Limit, Some(limit)) => start + run_time.max(limit),
            (Self::Limit, None) => Self::default().deadline(start, run_time, None),
        }
    }
}

impl FromStr for DeadlineRule {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let notation = Notation::new(&Conventions::default(), b',');
        match text.split_once(':').unwrap_or((text, "")) {
            ("limit", "") => Ok(Self::Limit),
            ("stretch", factor) => match notation.number(factor) {
                Ok(factor @ 1.0..) => Ok(Self::Stretch(factor)),
                _ => Err("the factor must be a number of at least 1, as in stretch:1.5".to_owned()),
            },
            ("delay", delay) => match notation.length(delay) {
                Ok(delay) if delay.value() >= 0.0 => Ok(Self::Delay(delay)),
                _ => Err("the delay must be a length of time, as in delay:4h".to_owned()),
            },
            _ => Err("the rules are stretch:FACTOR, delay:DURATION and limit".to_owned()),
        }
    }
}

/// What is added to a job's start.
impl fmt::Display for DeadlineRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stretch(factor) => write!(f, "{factor} × run time"),
            Self::Delay(Quantity::Seconds(delay)) => {
                let mut units = [(3600.0, "h"), (60.0, "min")].into_iter();
                let whole = units.find(|(seconds, _)| delay % seconds == 0.0);
                let (seconds, unit) = whole.unwrap_or((1.0, "s"));
                write!(f, "run time + {} {unit}", delay / seconds)
            }
            Self::Delay(delay) => write!(f, "run time + {}", delay.value()),
            Self::Limit => write!(f, "time limit, or {} without one", Self::default()),
        }
    }
}
