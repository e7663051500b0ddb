//! What each column of a table of jobs stands for, by its name or by `--column`.

use std::str::FromStr;

use clap::ValueEnum;

use crate::import::error::{Column, ImportError};
use crate::import::per::Per;
use crate::import::text::names::{has_any, key, words};
use crate::import::text::table::Table;
use crate::import::text::value::Heading;
use crate::words::printable;

/// Beside one of these, a singular such as `cpu` names a count, and not a time or a share.
const COUNT_WORDS: [&str; 5] = ["n", "num", "number", "no", "count"];
const ALLOCATION_WORDS: [&str; 6] = ["of", "total", "alloc", "allocated", "assigned", "used"];
const REQUEST_WORDS: [&str; 2] = ["req", "requested"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Role {
    Id,
    #[value(alias = "submit")]
    Release,
    Deadline,
    Work,
    Start,
    End,
    #[value(alias = "runtime", alias = "duration")]
    RunTime,
    #[value(alias = "limit")]
    TimeLimit,
    #[value(alias = "width", alias = "cores")]
    Cpus,
    Nodes,
    Gpus,
    State,
    MaxParallelism,
    Priority,
    CostProfile,
    Cost,
    FrequencySensitivity,
}

impl Role {
    /// The keys of the names that such a column goes by, the likeliest first.
    pub fn keys(self) -> impl Iterator<Item = &'static str> {
        let keys = match self {
            Self::Id => "id jobid job name jobname taskid task jobnumber",
            Self::Release => {
                "release releasetime releasedate earlieststart arrival arrivaltime submit \
                 submittime submitted submission submissiontime submitdate submittedat \
                 submittedtime timesubmit qsubtime qtime queuedtimestamp"
            }
            Self::Deadline => "deadline due duedate duetime",
            Self::Work => "work",
            Self::Start => {
                "start starttime started startdate startedat startingtime timestart starttimestamp"
            }
            Self::End => {
                "end endtime ended enddate endedat timeend endtimestamp finish finishtime finished \
                 finishedat completiontime stoptime eventtime"
            }
            Self::RunTime => {
                "runtime duration elapsed elapsedtime executiontime ruwallclock walltimeused \
                 usedwalltime resourcesusedwalltime"
            }
            Self::TimeLimit => {
                "timelimit limit runlimit runtimelimit walltimelimit requestedtime reqtime \
                 timerequested requestedwalltime reqwalltime walltimereq walltimerequested \
                 wallclockreq resourcelistwalltime hrt walltime"
            }
            Self::Cpus => "alloccpus ncpus cpus cores processors procs slots ncores nprocs width",
            Self::Nodes => "allocnodes nnodes nodect nodes",
            Self::Gpus => "gpus ngpus",
            Self::State => "state jobstate status",
            Self::MaxParallelism => "maxparallelism",
            Self::Priority => "priority",
            Self::CostProfile => "costprofile",
            Self::Cost => "cost",
            Self::FrequencySensitivity => "frequencysensitivity sensitivity beta β",
        };
        keys.split(' ')
    }

    /// The role of the column that counts such machines.
    pub fn counting(per: Per) -> Self {
        match per {
            Per::Cpu => Self::Cpus,
            Per::Node => Self::Nodes,
            Per::Gpu => Self::Gpus,
        }
    }

    /// As `--column` spells it.
    pub fn name(self) -> String {
        let value = self.to_possible_value();
        value.map_or_else(String::new, |value| value.get_name().to_owned())
    }

    /// Whether `words` say no more than that they count these machines, as in `Number of CPUs`.
    fn is_counted_by(self, words: &[String]) -> bool {
        let nouns: &[&str] = match self {
            Self::Cpus => &["cpu", "core", "processor", "proc", "slot"],
            Self::Nodes => &["node"],
            Self::Gpus => &["gpu"],
            _ => return false,
        };
        let (mut has_noun, mut is_count) = (false, false);
        for word in words.iter().map(String::as_str) {
            let singular = word.strip_suffix('s').unwrap_or(word);
            if nouns.contains(&singular) {
                has_noun = true;
                is_count |= singular != word;
            } else if COUNT_WORDS.contains(&word) {
                is_count = true;
            } else if !ALLOCATION_WORDS.contains(&word) && !REQUEST_WORDS.contains(&word) {
                return false;
            }
        }
        has_noun && is_count
    }

    /// `Work (h)` is a column of work, but `Cost (h)` and `nodes_hours` are none of costs or nodes.
    fn may_have_unit(self) -> bool {
        use Role::*;
        !matches!(self, Id | CostProfile | Cost | Cpus | Nodes | Gpus | State)
    }
}

/// One `--column ROLE=NAME`. An empty name says that no column has the role.
#[derive(Debug, Clone)]
pub struct GivenRole {
    pub role: Role,
    pub name: String,
}

impl FromStr for GivenRole {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let given = text.split_once('=').and_then(|(role, name)| {
            let role = Role::from_str(&role.trim().replace(['_', ' '], "-"), true).ok()?;
            let name = name.trim().to_owned();
            Some(Self { role, name })
        });
        given.ok_or_else(|| {
            let roles = Role::value_variants().iter().map(|role| role.name());
            let roles = roles.collect::<Vec<_>>().join(", ");
            format!("must be ROLE=NAME, such as cpus=np; the roles are {roles}")
        })
    }
}

/// Whether a line with these `keys` has a column that `--column` names.
pub fn has_given_name(keys: &[String], given: &[GivenRole]) -> bool {
    let mut names = given.iter().filter(|given| !given.name.is_empty());
    names.any(|given| keys.contains(&key(&given.name)))
}

/// The columns of a table, ready to be sought by role.
pub struct Roles<'a> {
    table: &'a Table,
    given: Vec<(Role, Option<&'a Column>)>,
    /// The columns that `--column` does not name.
    others: Vec<Keyed<'a>>,
}

struct Keyed<'a> {
    column: &'a Column,
    key: String,
    /// The key without a unit or a zone.
    bare_key: String,
    words: Vec<String>,
}

impl<'a> Roles<'a> {
    pub fn of(table: &'a Table, given: &[GivenRole]) -> Result<Self, ImportError> {
        let keyed = |column: &'a Column| {
            let bare = Heading::of(&column.name).key;
            Keyed {
                column,
                key: key(&column.name),
                words: words(&column.name),
                bare_key: bare.strip_suffix("utc").unwrap_or(&bare).to_owned(),
            }
        };
        let mut roles = Self {
            table,
            given: Vec::new(),
            others: table.columns().iter().map(keyed).collect(),
        };
        for GivenRole { role, name } in given {
            let mut column = None;
            if !name.is_empty() {
                let missing = || table.missing(&printable(name, 40), ", as --column has it");
                column = Some(roles.with_key(&key(name), true)?.ok_or_else(missing)?);
            }
            roles.given.push((*role, column));
        }
        let taken = roles.given.iter().filter_map(|(_, column)| *column);
        let taken: Vec<usize> = taken.map(|column| column.index).collect();
        roles.others.retain(|it| !taken.contains(&it.column.index));
        Ok(roles)
    }

    pub fn find(&self, role: Role) -> Result<Option<&'a Column>, ImportError> {
        if let Some(&(_, column)) = self.given.iter().rfind(|(given, _)| *given == role) {
            return Ok(column);
        }
        for key in role.keys() {
            if let Some(column) = self.with_key(key, role.may_have_unit())? {
                return Ok(Some(column));
            }
        }
        // What a job was given is preferred to what it asked for.
        let counts = self
            .others
            .iter()
            .filter(|it| role.is_counted_by(&it.words));
        let count = counts.min_by_key(|it| has_any(&it.words, &REQUEST_WORDS));
        Ok(count.map(|it| it.column))
    }

    /// The column of each job's width, and what it counts: `per`, or else the first of `usual`
    /// that the table has.
    pub fn width(
        &self,
        per: Option<Per>,
        usual: &[Per],
    ) -> Result<Option<(Per, &'a Column)>, ImportError> {
        if let Some(per) = per {
            let role = Role::counting(per);
            let column = self.find(role)?.ok_or_else(|| self.missing(role))?;
            return Ok(Some((per, column)));
        }
        let is_given = |per: &&Per| self.given.iter().any(|it| it.0 == Role::counting(**per));
        let given = Per::value_variants().iter().filter(is_given);
        for &per in given.chain(usual) {
            if let Some(column) = self.find(Role::counting(per))?
                && !(per == Per::Node && self.holds_names(column))
            {
                return Ok(Some((per, column)));
            }
        }
        Ok(None)
    }

    pub fn missing(&self, role: Role) -> ImportError {
        let name = role.name();
        let advice = format!("; --column {name}=NAME says which it is");
        self.table.missing(&name, &advice)
    }

    /// `nodes` may list them, as in `n[01-04]`.
    fn holds_names(&self, column: &Column) -> bool {
        let mut rows = self.table.rows().flatten();
        rows.all(|row| {
            !row.cell(column)
                .text
                .starts_with(|c: char| c.is_ascii_digit())
        })
    }

    fn with_key(&self, key: &str, may_have_unit: bool) -> Result<Option<&'a Column>, ImportError> {
        let fits = |it: &&Keyed| it.key == key || may_have_unit && it.bare_key == key;
        let mut found: Vec<&Keyed> = self.others.iter().filter(fits).collect();
        // `Work` is meant rather than the `Work (h)` beside it.
        if found.iter().any(|it| it.key == key) {
            found.retain(|it| it.key == key);
        }
        match found[..] {
            [] => Ok(None),
            [only] => Ok(Some(only.column)),
            [first, second, ..] => {
                let cause = format!("{} repeats {}", second.column, first.column);
                Err(self.table.header_error(cause))
            }
        }
    }
}
