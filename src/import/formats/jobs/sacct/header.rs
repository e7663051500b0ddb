//! The line that names the columns, and shows what separates them.

use super::command::export_again;
use super::field::{self, FIELDS, Field};
use super::shape::Shape;
use crate::import::error::{Column, ImportError};
use crate::import::per::Per;
use crate::import::text::names::{has_word, key};
use crate::import::text::row::trim;

/// Slurm has about 120 columns.
const MOST_COLUMNS: usize = 256;
/// These two bound the search for a delimiter, which tries each on the whole line.
const LONGEST_LINE: usize = 1 << 16;
const LONGEST_DELIMITER: usize = 16;

pub struct Header {
    pub line: usize,
    pub form: Form,
    /// For each column, its field if it is read.
    pub kinds: Vec<(Option<Field>, Shape)>,
    columns: [Option<Column>; FIELDS],
    names: Vec<String>,
}

#[derive(PartialEq)]
pub enum Form {
    Delimited(String),
    /// The width of each column; none if the rule of dashes below the names is missing.
    Fixed(Vec<usize>),
}

impl Header {
    /// `text` as a header, if it names at least two fields. `below` is the next line.
    pub fn of(line: usize, text: &str, below: &str) -> Option<Self> {
        // A pasted command names the columns too.
        if text.len() > LONGEST_LINE || text.contains("sacct") {
            return None;
        }
        let known = |delimiter: &str| {
            let names = text.split(delimiter).take(MOST_COLUMNS);
            names.filter_map(|name| field::of_column(name).0).count()
        };
        let delimiter = delimiters(text).max_by_key(|&it| (known(it), it.len()))?;
        let is_rule = below.contains('-') && below.trim().bytes().all(|byte| b"- ".contains(&byte));
        let is_spaces = delimiter.trim_matches(' ').is_empty();
        let is_padded = is_spaces && (is_rule || text.contains(&format!("{delimiter} ")));
        let (form, mut names): (_, Vec<&str>) = if is_padded {
            let rule = below.split_whitespace().filter(|_| is_rule);
            let mut widths: Vec<usize> = rule.map(str::len).take(MOST_COLUMNS + 1).collect();
            if let Some(first) = widths.first_mut() {
                *first += below.len() - below.trim_start().len();
            }
            (Form::Fixed(widths), text.split_whitespace().collect())
        } else {
            let names = text.split(delimiter).map(unquoted);
            (Form::Delimited(delimiter.to_owned()), names.collect())
        };
        // --parsable ends each line with a delimiter.
        while names.pop_if(|name| name.is_empty()).is_some() {}
        (known(delimiter) >= 2 && names.len() <= MOST_COLUMNS)
            .then(|| Self::new(line, form, &names))
    }

    fn new(line: usize, form: Form, names: &[&str]) -> Self {
        let mut columns = [const { None }; FIELDS];
        let mut kinds = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let (field, shape) = field::of_column(name);
            // Of two columns with one name, the first is read.
            let field = field.filter(|&field| columns[field as usize].is_none());
            if let Some(field) = field {
                columns[field as usize] = Some(Column::new(index, name));
            }
            kinds.push((field, shape));
        }
        Self {
            line,
            form,
            kinds,
            columns,
            names: names.iter().map(|&name| name.to_owned()).collect(),
        }
    }

    /// Treats a column as one that is not read, so that its cells have no say in lining up a row.
    pub fn leave_unread(&mut self, field: Field) {
        if let Some(column) = self.columns[field as usize].take() {
            self.kinds[column.index].0 = None;
        }
    }

    pub fn column(&self, field: Field) -> Option<&Column> {
        self.columns[field as usize].as_ref()
    }

    fn has_any(&self, fields: &[Field]) -> bool {
        fields.iter().any(|&field| self.column(field).is_some())
    }

    /// A job list may have `job_id` and `state` too.
    pub fn is_of_a_log(&self) -> bool {
        use Field::*;
        let has = |words| {
            (self.names.iter()).any(|name| has_word(name, words) && !key(name).contains("dir"))
        };
        let tells_of_a_run = self.has_any(&[Start, End, Elapsed, ElapsedRaw]);
        let is_a_list = has(&["work", "release"])
            || has(&["runtime", "run", "duration"])
                && (has(&["deadline", "due"]) || !tells_of_a_run);
        self.has_any(&[JobId, JobIdRaw])
            && self.has_any(&[Submit, Start, End, Elapsed, ElapsedRaw, State])
            && !is_a_list
    }

    pub fn is_spelt_as_by_sacct(&self) -> bool {
        let is_slurms = |name: &String| ["Elapsed", "AllocCPUS", "NCPUS"].contains(&name.as_str());
        self.names.iter().any(is_slurms)
    }

    /// Other schedulers have an id, a start and `ncpus` too.
    pub fn has_a_name_of_slurms_own(&self) -> bool {
        use Field::*;
        let own = [
            JobIdRaw,
            Eligible,
            ElapsedRaw,
            Suspended,
            TimelimitRaw,
            AllocCpus,
            AllocTres,
            ReqCpus,
            ReqTres,
        ];
        self.has_any(&own)
    }

    /// Whether every name is one word, as `sacct` writes them.
    pub fn is_plain(&self) -> bool {
        let is_word = |name: &String| name.chars().all(|c| c.is_alphabetic() || c == '_');
        self.names.iter().all(is_word)
    }

    pub fn check_complete(&self, per: Per) -> Result<(), ImportError> {
        use Field::*;
        let (has_end, has_elapsed) = (self.has_any(&[End]), self.has_any(&[Elapsed, ElapsedRaw]));
        let has_width = self.has_any(field::allocated(per)) || self.has_any(field::requested(per));
        let width = if per == Per::Cpu {
            "AllocCPUS"
        } else {
            "AllocTRES"
        };
        let needs = [
            ("JobID", self.has_any(&[JobId, JobIdRaw])),
            ("Start", self.has_any(&[Start]) || has_end && has_elapsed),
            ("Elapsed", has_end || has_elapsed),
            (width, has_width),
        ];
        let missing = needs.iter().filter(|(_, is_met)| !is_met);
        let missing: Vec<&str> = missing.map(|&(name, _)| name).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let mut cause = format!("no column is named {}", missing.join(" or "));
        if missing == ["AllocCPUS"] && self.has_any(&[AllocNodes]) {
            cause += " (--per node needs none)";
        }
        Err(ImportError::on_line(self.line, export_again(&cause)))
    }
}

/// A cell without the spaces and quotes around it.
pub fn unquoted(cell: &str) -> &str {
    let cell = trim(cell);
    let inside = cell
        .strip_prefix('"')
        .and_then(|open| open.strip_suffix('"'));
    inside.map_or(cell, trim)
}

/// The usual delimiters, and the texts beside `JobID`, since `--delimiter` takes any text.
fn delimiters(line: &str) -> impl Iterator<Item = &str> {
    let name = ["JobIDRaw", "JobID"].map(|name| line.split_once(name));
    let (before, after) = name.into_iter().flatten().next().unwrap_or_default();
    let beside = (1..=LONGEST_DELIMITER).flat_map(move |length| {
        let start = before.len().checked_sub(length);
        [
            start.and_then(|start| before.get(start..)),
            after.get(..length),
        ]
    });
    let unpadded = |text: &&str| text.trim().is_empty() || text.trim() == *text;
    let beside = beside
        .flatten()
        .filter(unpadded)
        .filter(|text| !text.contains('"'));
    let usual = [" ", ",", ";", "\t", "|"].into_iter();
    beside.chain(usual.filter(|usual| line.contains(usual)))
}
