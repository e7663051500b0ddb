//! The comment by which an owner hands a job over.

use crate::policy::Time;
use crate::units::{slurm_duration, worded_duration};

const WORD: &str = "slackwatt";
/// A century. Longer delays are as good as none, and no sum with this overflows.
const LONGEST_DELAY: Time = 100 * 365 * 86_400;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum OptIn {
    None,
    /// The word is there, in another form. That may be chance, so it is no consent.
    Misspelt,
    Plain,
    Delay(Time),
    BadDelay,
}

impl OptIn {
    pub fn of(comment: &str) -> Self {
        let comment = comment.trim().to_lowercase();
        match comment.split_once('=') {
            Some((WORD, delay)) => seconds(delay.trim()).map_or(Self::BadDelay, Self::Delay),
            _ if comment == WORD => Self::Plain,
            _ if comment.contains(WORD) => Self::Misspelt,
            _ => Self::None,
        }
    }

    pub fn delay(self) -> Option<Time> {
        match self {
            Self::Delay(delay) => Some(delay),
            _ => None,
        }
    }

    pub fn is_given(self) -> bool {
        !matches!(self, Self::None | Self::Misspelt)
    }
}

/// `8h`, `1d 12h`, or Slurm's `8:00:00` and `1-12`. A bare number could be in any unit.
fn seconds(delay: &str) -> Option<Time> {
    let seconds = slurm_duration(delay).or_else(|| worded_duration(delay))? as Time;
    (seconds >= 0).then_some(seconds.min(LONGEST_DELAY))
}

#[cfg(test)]
mod tests {
    use super::OptIn;

    #[test]
    fn only_the_whole_comment_is_consent() {
        for (comment, opt_in) in [
            ("slackwatt", OptIn::Plain),
            (" Slackwatt=1d 12h ", OptIn::Delay(36 * 3600)),
            ("slackwatt=1.5h", OptIn::Delay(5400)),
            ("slackwatt=1-12", OptIn::Delay(36 * 3600)),
            ("slackwatt=8:00:00", OptIn::Delay(8 * 3600)),
            ("slackwatt=8", OptIn::BadDelay),
            ("slackwatt=-8h", OptIn::BadDelay),
            ("slackwatt=", OptIn::BadDelay),
            ("slackwatt 8h", OptIn::Misspelt),
            ("not for slackwatt=8h", OptIn::Misspelt),
            ("project=7", OptIn::None),
        ] {
            assert_eq!(OptIn::of(comment), opt_in, "{comment}");
        }
    }
}
