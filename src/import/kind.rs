//! Guesses what a file holds from its beginning, for the page, where files come without flags.

use serde::Serialize;

use super::formats::jobs::{is_schedulers_log, list, read_log};
use super::formats::{cost, prices};
use super::settings::Settings;
use super::text::table::Table;
use super::text::{decode, with_unix_line_ends};

/// Every format shows what it is well within this many bytes.
const HEAD_BYTES: usize = 1 << 16;
/// A table does so within this many lines, a title above it included.
const HEAD_LINES: usize = 200;
/// Only a JSON problem has a field of one of these names.
const PROBLEM_FIELDS: [&str; 5] = [
    "jobs",
    "machines",
    "deadline",
    "energy_prices",
    "cost_profiles",
];
const COST_TYPES: [&str; 3] = ["\"table\"", "\"power_law\"", "\"polynomial\""];

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FileKind {
    Log,
    JobList,
    Problem,
    Cost,
    CostProfiles,
    Prices,
}

impl FileKind {
    /// `bytes` are unpacked, and may end anywhere. A file that fits no kind is taken for jobs, whose
    /// reader then says what is wrong with it.
    pub fn of(bytes: &[u8]) -> Self {
        let head = &bytes[..bytes.len().min(HEAD_BYTES)];
        let ignores_bad_bytes = |_: &str| true;
        let Ok(text) = decode(head.to_vec(), None, ignores_bad_bytes, &mut Vec::new()) else {
            return Self::JobList;
        };
        let text = with_unix_line_ends(&text);
        if is_schedulers_log(&text) {
            return Self::Log;
        }
        if begins_like_json(&text) {
            return Self::of_json(&text);
        }
        let first_lines = text.split_inclusive('\n').take(HEAD_LINES);
        Self::of_table(&String::from_iter(first_lines))
    }

    /// A beginning does not parse, so this goes by names.
    fn of_json(text: &str) -> Self {
        if PROBLEM_FIELDS.iter().any(|name| has_field(text, name)) {
            return Self::Problem;
        }
        let cost_type = COST_TYPES.iter().find_map(|name| text.find(name));
        if let Some(position) = cost_type {
            let before = &text[..position];
            let is_nested = before.matches('{').count() > before.matches('}').count() + 1;
            return if is_nested {
                Self::CostProfiles
            } else {
                Self::Cost
            };
        }
        if prices::has_times(text) {
            Self::Prices
        } else {
            Self::Problem
        }
    }

    /// Names come before values, since a log of power samples has times too.
    fn of_table(text: &str) -> Self {
        // A log with a fault in it is a log all the same.
        if !matches!(read_log(text, &Settings::default()), Ok(None)) {
            Self::Log
        } else if Table::find(text, |keys| list::is_header(keys, &[])).is_some() {
            Self::JobList
        } else if prices::has_price_column(text) {
            Self::Prices
        } else if cost::find_table(text).is_some() {
            Self::Cost
        } else if prices::has_times(text) {
            Self::Prices
        } else {
            Self::JobList
        }
    }
}

/// A table's first line may begin with a bracket too, but not with two.
fn begins_like_json(text: &str) -> bool {
    let mut signs = text.chars().filter(|sign| !sign.is_whitespace());
    matches!(
        (signs.next(), signs.next()),
        (Some('{'), _) | (Some('['), Some('[' | '{'))
    )
}

fn has_field(json: &str, name: &str) -> bool {
    let quoted = format!("\"{name}\"");
    let mut rests = json.split(&quoted).skip(1);
    rests.any(|rest| rest.trim_start().starts_with(':'))
}

#[cfg(test)]
mod tests {
    use super::FileKind::*;
    use super::*;

    #[test]
    fn each_kind_is_known_by_its_content() {
        let table = r#"{"levels": [{"speed": 1, "power": 2}], "type": "table"}"#;
        for (kind, text) in [
            (Log, include_str!("../../examples/sacct.txt")),
            (
                Log,
                "; power and prices\n1 0 0 60 2 -1 -1 2 90 -1 1 1 1 1 1 1 -1 -1\n",
            ),
            (Log, r#"{"jobs": [{"job_id": 1, "time": {"elapsed": 5}}]}"#),
            (Log, "name,submit,start,end,cpus\na,0,5,65,2\n"),
            (JobList, "id,release,deadline,work,cost\na,0,1,1,\n"),
            (JobList, "PK\x03\x04"),
            (JobList, ""),
            (Problem, include_str!("../../examples/cpufreq.json")),
            (Problem, "{"),
            (Cost, include_str!("../../examples/power.csv")),
            (
                Cost,
                "timestamp, clocks.current.sm [MHz], power.draw [W]\n2026/03/02 10:00:00, 690 MHz, 70 W\n",
            ),
            (Cost, table),
            (CostProfiles, &format!(r#"{{"fast": {table}}}"#)),
            (Prices, include_str!("../../examples/prices.csv")),
            (Prices, "time,energy price\n2026-03-02T00:00Z,400\n"),
            (Prices, "from,actual\n2023-01-01 00:00:00+00:00,65\n"),
            (Prices, "from,to,price\n06:00,22:00,28\n22:00,06:00,12\n"),
            (Prices, r#"{"unix_seconds": [1772409600], "price": [40]}"#),
        ] {
            assert_eq!(FileKind::of(text.as_bytes()), kind, "{text}");
        }
    }

    #[test]
    fn a_beginning_may_end_within_a_character() {
        let text = format!("Datum;Preis\n{}", "2026-03-02T00:00Z;41,5 €\n".repeat(5));
        for cut in 1..=4 {
            let head = &text.as_bytes()[..text.len() - cut];
            assert_eq!(FileKind::of(head), Prices, "{cut}");
        }
    }
}
