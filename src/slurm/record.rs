//! What a job carries of its plan, as one word at the end of a comment.

use std::fmt::{self, Display};

use super::Time;

const PREFIX: &str = "slackwatt:";
const SEPARATOR: char = ';';

/// Written in the same update as the limit and start that it describes. The shipped prolog reads
/// `khz` and `limit`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Record {
    /// The start that we set. Without one, the job runs as soon as Slurm likes.
    pub start: Option<Time>,
    /// Never without `limit`.
    pub kilohertz: Option<u32>,
    pub limit: Option<Raised>,
    /// The owner's `--begin`.
    pub own_start: Option<Time>,
    /// That of an array, which `squeue` stops showing once its tasks have been changed.
    pub throttle: Option<usize>,
    /// The job is left to Slurm for good.
    pub is_left: bool,
    /// The hold of its submission may still be on. Any later hold is its owner's wish.
    pub is_held: bool,
    pub search: Option<Search>,
    pub partition: String,
}

/// Time limits, in minutes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Raised {
    pub from: i64,
    pub to: i64,
}

/// When the queue was last planned as a whole, and a hash of the prices and power that were used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Search {
    pub time: Time,
    pub inputs: u32,
}

impl Record {
    fn parse(word: &str) -> Option<Self> {
        let fields = word.strip_prefix(PREFIX)?.split(',');
        let fields: Vec<_> = fields
            .map(|field| field.split_once('=').unwrap_or((field, "")))
            .collect();
        let text = |name: &str| Some(fields.iter().find(|field| field.0 == name)?.1);
        // No sum or product of two such numbers overflows.
        let number = |name: &str| text(name)?.parse::<u32>().ok();
        let wide = |name: &str| number(name).map(i64::from);
        let limit = (wide("own_limit").zip(wide("limit"))).map(|(from, to)| Raised { from, to });
        let search = wide("searched").zip(number("inputs"));
        Some(Self {
            start: wide("start"),
            kilohertz: number("khz").filter(|_| limit.is_some()),
            limit,
            own_start: wide("own_start"),
            throttle: (number("throttle").filter(|&tasks| tasks > 0)).map(|tasks| tasks as usize),
            is_left: text("left").is_some(),
            is_held: text("held").is_some(),
            search: search.map(|(time, inputs)| Search { time, inputs }),
            partition: text("partition")?.to_owned(),
        })
    }
}

impl Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = [
            ("start", self.start),
            ("khz", self.kilohertz.map(i64::from)),
            ("limit", self.limit.map(|limit| limit.to)),
            ("own_limit", self.limit.map(|limit| limit.from)),
            ("own_start", self.own_start),
            ("throttle", self.throttle.map(|tasks| tasks as i64)),
            ("searched", self.search.map(|search| search.time)),
            ("inputs", self.search.map(|search| search.inputs.into())),
        ];
        f.write_str(PREFIX)?;
        for (name, number) in numbers {
            number.map_or(Ok(()), |number| write!(f, "{name}={number},"))?;
        }
        for (name, is_set) in [("left", self.is_left), ("held", self.is_held)] {
            if is_set {
                write!(f, "{name},")?;
            }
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
            kilohertz: Some(1_200_000),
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
