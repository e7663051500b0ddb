//! The instants that a time on a local clock may stand for.

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

/// Two instants in Unix seconds. They differ only in the hour that the clocks go through twice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Readings {
    pub earlier: f64,
    pub later: f64,
}

impl Readings {
    pub fn certain(instant: f64) -> Self {
        Self {
            earlier: instant,
            later: instant,
        }
    }

    /// Gives `None` for a time that the zone's clocks skip.
    pub fn of(local: DateTime, zone: &TimeZone) -> Option<Self> {
        const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
        let as_if_utc = local.duration_since(EPOCH).as_secs_f64();
        let instant = |offset: Offset| as_if_utc - f64::from(offset.seconds());
        match zone.to_ambiguous_timestamp(local).offset() {
            AmbiguousOffset::Unambiguous { offset } => Some(Self::certain(instant(offset))),
            AmbiguousOffset::Fold { before, after } => Some(Self {
                earlier: instant(before),
                later: instant(after),
            }),
            AmbiguousOffset::Gap { .. } => None,
        }
    }

    /// The instant, unless there are two.
    pub fn only(self) -> Option<f64> {
        (self.earlier == self.later).then_some(self.earlier)
    }

    pub fn both(self) -> [f64; 2] {
        [self.earlier, self.later]
    }

    pub fn moved_by(self, seconds: f64) -> Self {
        Self {
            earlier: self.earlier + seconds,
            later: self.later + seconds,
        }
    }
}
