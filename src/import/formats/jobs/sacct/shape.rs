//! What the cells of a column look like, which tells them from users' text beside them.

use crate::import::text::value::WrittenDate;
use crate::units::{is_unlimited, slurm_duration};

/// No value that Slurm writes in a column that is read is longer.
const LONGEST_VALUE: usize = 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// `12`, `12_3`, `12+1`, `12.batch`, `12_[4-9%2]`.
    Id,
    Time,
    Duration,
    /// A duration, or a word for none.
    Limit,
    Count,
    /// `billing=4,cpu=4,mem=8G`.
    Resources,
    /// `COMPLETED`, `CANCELLED by 1001`.
    State,
    /// Any other value that Slurm writes.
    Word,
    /// Users' text, which `sacct` prints as it is: with quotes, line breaks and delimiters.
    Text,
}

impl Shape {
    /// Whether not every cell fits it.
    pub fn is_telling(self) -> bool {
        !matches!(self, Self::Word | Self::Text)
    }

    pub fn fits(self, cell: &str) -> bool {
        let is_blank = || cell.is_empty() || is_unknown(cell);
        match self {
            Self::Word | Self::Text => true,
            _ if cell.len() > LONGEST_VALUE => false,
            Self::Id => is_id(cell),
            Self::Time => is_blank() || is_time(cell),
            Self::Duration => is_blank() || is_decimal(cell) || slurm_duration(cell).is_some(),
            Self::Limit => is_unlimited(cell) || Self::Duration.fits(cell),
            Self::Count => is_blank() || is_decimal(cell.strip_suffix('K').unwrap_or(cell)),
            Self::Resources => cell.is_empty() || is_resources(cell),
            Self::State => cell.is_empty() || is_state(cell),
        }
    }

    /// Into how many pieces `delimiter` may cut a value that begins with `first`. A list has fewer
    /// than 32 items, and a time three parts.
    pub fn most_pieces(self, delimiter: &str, first: &str) -> usize {
        match (self, delimiter) {
            (Self::Resources, "," | ":" | "/") if first.contains('=') => 32,
            (Self::Id, "," | "-") if first.contains('[') => 32,
            (Self::Time, "-" | ":" | " ")
            | (Self::Duration | Self::Limit, "-" | ":")
            | (Self::State, " ") => 3,
            _ => 1,
        }
    }
}

/// Which cells may be empty. The fewer, the less text passes for cells.
#[derive(Clone, Copy, PartialEq)]
pub enum Gaps {
    AsSlurmLeaves,
    Anywhere,
}

impl Gaps {
    /// Whether `cell` may stand in a column of this shape.
    pub fn allow(self, shape: Shape, cell: &str) -> bool {
        let is_optional = matches!(
            shape,
            Shape::Resources | Shape::Limit | Shape::Word | Shape::Text
        );
        (!cell.is_empty() || is_optional || self == Self::Anywhere) && shape.fits(cell)
    }
}

/// Whether this is one of Slurm's words for a value that it does not have.
pub fn is_unknown(cell: &str) -> bool {
    let words = ["unknown", "none", "invalid", "n/a"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_decimal(text: &str) -> bool {
    text.splitn(2, '.').all(is_digits)
}

fn is_id(cell: &str) -> bool {
    let (job, rest) = cell.split_at(cell.find(['_', '+', '.']).unwrap_or(cell.len()));
    is_digits(job) && !rest.contains(' ') && rest.contains('[') == rest.ends_with(']')
}

fn is_time(cell: &str) -> bool {
    const STANDARD: &[u8] = b"0000-00-00T00:00:00";
    let digits_as_zeros =
        (cell.bytes()).map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    match cell.len() {
        9..=10 if is_digits(cell) => true,
        6..=48 => digits_as_zeros.eq(STANDARD.iter().copied()) || WrittenDate::of(cell).is_some(),
        _ => false,
    }
}

/// A name that comes again belongs to the next column's list.
fn is_resources(cell: &str) -> bool {
    let is_amount = |item: &str| {
        item.split_once('=')
            .is_some_and(|(_, it)| !it.contains([':', '/']))
    };
    let once = |name| {
        cell.split(',')
            .filter(|item| item.starts_with(name))
            .count()
            <= 1
    };
    cell.split(',').all(is_amount) && once("cpu=") && once("billing=")
}

fn is_state(cell: &str) -> bool {
    let (state, user) = cell.split_once(" by ").unwrap_or((cell, "0"));
    let is_capital = |byte: u8| byte.is_ascii_uppercase() || byte == b'_';
    state.len() >= "FAILED".len() && state.bytes().all(is_capital) && !user.contains(' ')
}
