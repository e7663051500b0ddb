//! What a job carries of its plan, as one word at the end of a comment.

use std::fmt::{self, Display};

use crate::policy::{Search, Time};

const PREFIX: &str = "slackwatt:";
const SEPARATOR: char = ';';

/// A record is written in the same update as the limit, start and nice value that it describes.
/// The prolog reads the start, the frequency and the limit, which must come first and in that
/// order. A field that is not known is passed over, so records of other releases can be read.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Record {
    /// The start that we set. Without one, the job runs as soon as Slurm likes.
    pub start: Option<Time>,
    /// Never without `limit`.
    pub frequency: Option<Frequency>,
    pub limit: Option<Raised>,
    /// The owner's `--begin`.
    pub own_start: Option<Time>,
    pub age: Option<Age>,
    /// The throttle of its array, which `squeue` stops showing once the tasks have been changed.
    pub throttle: Option<usize>,
    /// The job is left to Slurm for good.
    pub is_left: bool,
    /// The hold of its submission may still be on. Any later hold is its owner's wish.
    pub is_held: bool,
    /// The search that made its plan.
    pub search: Option<Search>,
    pub partition: String,
}

/// Each kind is in the unit that Slurm takes for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Frequency {
    Cpu { kilohertz: u32 },
    Gpu { megahertz: u32 },
}

/// Time limits, in minutes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Raised {
    pub from: i64,
    pub to: i64,
}

/// The priority that a job is given for the age that it lost while it was deferred.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Age {
    /// When it would have begun to age.
    pub since: Time,
    pub own_nice: i64,
    /// The value that we set in place of `own_nice`.
    pub nice: i64,
}

impl Frequency {
    pub fn kilohertz(self) -> u32 {
        match self {
            Self::Cpu { kilohertz } => kilohertz,
            Self::Gpu { megahertz } => megahertz.saturating_mul(1000),
        }
    }
}

impl Record {
    fn parse(word: &str) -> Option<Self> {
        let fields = word.strip_prefix(PREFIX)?.split(',');
        let fields: Vec<_> = fields
            .map(|field| field.split_once('=').unwrap_or((field, "")))
            .collect();
        let text = |name: &str| Some(fields.iter().find(|field| field.0 == name)?.1);
        // Numbers have 32 bits, so that no sum or product of two overflows.
        let number = |name: &str| text(name)?.parse::<u32>().ok();
        let wide = |name: &str| number(name).map(i64::from);
        let signed = |name: &str| text(name)?.parse::<i32>().ok().map(i64::from);

        let limit = match (wide("own_limit"), wide("limit")) {
            (Some(from), Some(to)) => Some(Raised { from, to }),
            _ => None,
        };
        let frequency = match (limit, number("khz"), number("gpu_mhz")) {
            (Some(_), Some(kilohertz), _) => Some(Frequency::Cpu { kilohertz }),
            (Some(_), _, Some(megahertz)) => Some(Frequency::Gpu { megahertz }),
            _ => None,
        };
        let age = match (wide("aged"), signed("own_nice"), signed("nice")) {
            (Some(since), Some(own_nice), Some(nice)) => Some(Age {
                since,
                own_nice,
                nice,
            }),
            _ => None,
        };
        let search = wide("searched").zip(number("inputs"));
        let throttle = number("throttle").filter(|&tasks| tasks > 0);
        Some(Self {
            start: wide("start"),
            frequency,
            limit,
            own_start: wide("own_start"),
            age,
            throttle: throttle.map(|tasks| tasks as usize),
            is_left: text("left").is_some(),
            is_held: text("held").is_some(),
            search: search.map(|(time, inputs)| Search { time, inputs }),
            partition: text("partition")?.to_owned(),
        })
    }
}

impl Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(PREFIX)?;
        if let Some(start) = self.start {
            write!(f, "start={start},")?;
        }
        match self.frequency {
            Some(Frequency::Cpu { kilohertz }) => write!(f, "khz={kilohertz},")?,
            Some(Frequency::Gpu { megahertz }) => write!(f, "gpu_mhz={megahertz},")?,
            None => {}
        }
        if let Some(Raised { from, to }) = self.limit {
            write!(f, "limit={to},own_limit={from},")?;
        }
        if let Some(start) = self.own_start {
            write!(f, "own_start={start},")?;
        }
        if let Some(age) = self.age {
            write!(f, "aged={},", age.since)?;
            write!(f, "nice={},own_nice={},", age.nice, age.own_nice)?;
        }
        if let Some(tasks) = self.throttle {
            write!(f, "throttle={tasks},")?;
        }
        if let Some(Search { time, inputs }) = self.search {
            write!(f, "searched={time},inputs={inputs},")?;
        }
        if self.is_left {
            f.write_str("left,")?;
        }
        if self.is_held {
            f.write_str("held,")?;
        }
        write!(f, "partition={}", self.partition)
    }
}

/// A comment, split into other people's text and our record.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Comment {
    pub text: String,
    pub record: Option<Record>,
}

impl Comment {
    pub fn parse(whole: &str) -> Self {
        let found = whole.rmatch_indices(PREFIX).find_map(|(at, _)| {
            let (before, rest) = whole.split_at(at);
            let length = rest.find(|c: char| c == SEPARATOR || c.is_whitespace());
            let (word, after) = rest.split_at(length.unwrap_or(rest.len()));
            Some(Self {
                record: Some(Record::parse(word)?),
                text: before.strip_suffix(SEPARATOR).unwrap_or(before).to_owned() + after,
            })
        });
        found.unwrap_or_else(|| Self {
            text: whole.to_owned(),
            record: None,
        })
    }
}

impl Display for Comment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.record {
            None => f.write_str(&self.text),
            Some(record) if self.text.is_empty() => record.fmt(f),
            Some(record) => write!(f, "{}{SEPARATOR}{record}", self.text),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_leaves_the_text_around_it_whole() {
        let record = Record {
            start: Some(1_800_000_000),
            frequency: Some(Frequency::Gpu { megahertz: 1200 }),
            age: Some(Age {
                since: 1_799_990_000,
                own_nice: 5,
                nice: -162,
            }),
            limit: Some(Raised { from: 60, to: 120 }),
            throttle: Some(4),
            is_held: true,
            partition: "main".to_owned(),
            ..Record::default()
        };
        for text in ["", "ticket 7; call back;", "slackwatt:8h", "a\nb"] {
            let comment = Comment {
                text: text.to_owned(),
                record: Some(record.clone()),
            };
            assert_eq!(Comment::parse(&comment.to_string()), comment);
            assert_eq!(Comment::parse(text).record, None);
        }
        let extended = Comment::parse(&format!("before;{record} after"));
        assert_eq!(extended.text, "before after");
        assert_eq!(extended.record, Some(record));
    }
}
