//! Which column of a job list holds which field, and what its header says of the values.

use jiff::tz::TimeZone;

use crate::import::error::{Column, ImportError};
use crate::import::text::table::Table;
use crate::import::text::value::{Heading, is_key_with_unit, zone_in_header};
use crate::units::{Dimension, Unit};

// The keys of each column, without its unit.
const ID: &[&str] = &["id", "jobid", "job", "name", "jobname", "taskid", "task"];
const RELEASE: &[&str] = &[
    "release",
    "releasetime",
    "releasedate",
    "earlieststart",
    "arrival",
    "arrivaltime",
    "submit",
    "submittime",
    "submitted",
];
const START: &[&str] = &["start", "starttime", "started"];
const DEADLINE: &[&str] = &["deadline", "due", "duedate", "duetime"];
const WORK: &[&str] = &["work"];
const RUN_TIME: &[&str] = &["runtime", "duration"];
const SENSITIVITY: &[&str] = &["frequencysensitivity", "sensitivity", "beta", "β"];

pub struct Columns<'a> {
    pub id: Option<&'a Column>,
    pub release: Timed<'a>,
    pub deadline: Option<Timed<'a>>,
    /// When each job starts without a plan.
    pub start: Option<Timed<'a>>,
    pub work: Timed<'a>,
    /// Whether `work` is that of each of a job's machines, and not their sum.
    pub is_work_per_machine: bool,
    pub max_parallelism: Option<&'a Column>,
    pub priority: Option<&'a Column>,
    pub cost_profile: Option<&'a Column>,
    pub cost: Option<&'a Column>,
    pub sensitivity: Option<&'a Column>,
}

/// A column of times or lengths of time.
pub struct Timed<'a> {
    pub column: &'a Column,
    pub unit: Option<Unit>,
    pub zone: Option<TimeZone>,
    /// What stands in brackets, in lower case.
    pub bracket: String,
}

/// Two of the four main columns mark the header, so that a missing one can be named. It takes
/// three where their names only begin as they should, as the words of a title may.
pub fn is_header(keys: &[String]) -> bool {
    let found = |is_named: fn(&str, &str) -> bool| {
        let has =
            |names: &[&str]| (names.iter()).any(|name| keys.iter().any(|key| is_named(key, name)));
        let main = [
            has(ID),
            has(RELEASE),
            has(DEADLINE),
            has(WORK) || has(RUN_TIME),
        ];
        main.into_iter().filter(|&has| has).count()
    };
    found(is_key_with_unit) >= 2 || found(|key, name| key.starts_with(name)) >= 3
}

impl<'a> Columns<'a> {
    /// `has_rule` is whether deadlines can be made up.
    pub fn of(table: &'a Table, has_rule: bool) -> Result<Self, ImportError> {
        let plain = |keys| table.column(keys);
        let find = |keys| match table.column_by(keys, bare_key) {
            // `Work` is meant rather than the `Work (h)` beside it.
            Err(error) => plain(keys)?.ok_or(error).map(Some),
            found => found,
        };
        let required = |found: Option<_>, name| found.ok_or_else(|| table.missing(name, ""));
        let (start, deadline, work) = (find(START)?, find(DEADLINE)?, find(WORK)?);
        if deadline.is_none() && !has_rule {
            return Err(table.missing(
                "deadline",
                "; add one, or a rule such as --deadline stretch:2",
            ));
        }
        Ok(Self {
            id: plain(ID)?,
            release: Timed::of(required(find(RELEASE)?.or(start), "release")?),
            deadline: deadline.map(Timed::of),
            start: start.map(Timed::of),
            work: Timed::of(work.map_or_else(|| required(find(RUN_TIME)?, "work"), Ok)?),
            is_work_per_machine: work.is_none(),
            max_parallelism: find(&["maxparallelism"])?,
            priority: find(&["priority"])?,
            cost_profile: plain(&["costprofile"])?,
            cost: plain(&["cost"])?,
            sensitivity: find(SENSITIVITY)?,
        })
    }

    /// Each column that is read, with the name of its field.
    pub fn fields(&self) -> Vec<(&'static str, Column)> {
        let fields = [
            ("id", self.id),
            ("release", Some(self.release.column)),
            ("deadline", self.deadline.as_ref().map(|timed| timed.column)),
            ("hint", self.start.as_ref().map(|timed| timed.column)),
            ("work", Some(self.work.column)),
            ("max_parallelism", self.max_parallelism),
            ("priority", self.priority),
            ("cost_profile", self.cost_profile),
            ("cost", self.cost),
            ("frequency_sensitivity", self.sensitivity),
        ];
        let found = fields
            .into_iter()
            .filter_map(|(field, column)| Some((field, column?.clone())));
        found.collect()
    }

    /// The columns of moments, in the order of [`Entry::times`](super::entries::Entry::times).
    pub fn times(&self) -> [Option<&Timed<'a>>; 3] {
        [
            Some(&self.release),
            self.deadline.as_ref(),
            self.start.as_ref(),
        ]
    }

    pub fn timed(&self) -> impl Iterator<Item = &Timed<'a>> {
        self.times().into_iter().flatten().chain([&self.work])
    }
}

impl<'a> Timed<'a> {
    fn of(column: &'a Column) -> Self {
        let heading = Heading::of(&column.name);
        Self {
            column,
            unit: heading.unit_of(&[Dimension::Time]),
            zone: zone_in_header(&column.name),
            bracket: heading.bracket.unwrap_or_default().to_lowercase(),
        }
    }

    /// `cause` continues a sentence that begins with the value.
    pub fn error(&self, line: usize, value: f64, cause: &str) -> ImportError {
        ImportError::in_cell(line, self.column, &value.to_string(), cause)
    }

    /// `02:30` as `02:30:00` or `00:02:30`, if the header says which it is.
    pub fn in_full(&self, text: &str) -> Option<String> {
        let is_short = text.split_once(':').is_some_and(|(first, second)| {
            [first, second]
                .concat()
                .bytes()
                .all(|byte| byte.is_ascii_digit())
        });
        match self.bracket.as_str() {
            "hh:mm" | "h:mm" if is_short => Some(format!("{text}:00")),
            "mm:ss" | "m:ss" if is_short => Some(format!("00:{text}")),
            _ => None,
        }
    }
}

/// A column's key without its unit or zone.
fn bare_key(name: &str) -> String {
    let key = Heading::of(name).key;
    key.strip_suffix("utc").unwrap_or(&key).to_owned()
}
