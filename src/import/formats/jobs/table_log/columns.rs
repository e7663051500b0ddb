//! The columns that make a table a log.

use crate::import::error::{Column, ImportError};
use crate::import::formats::jobs::roles::{Role, Roles};
use crate::import::formats::jobs::timed::Timed;
use crate::import::per::Per;
use crate::import::settings::Settings;
use crate::import::text::names::key;
use crate::import::text::table::Table;

/// A table with one of these says what is to be planned, so it is a job list.
const OF_LISTS: [Role; 5] = [
    Role::Deadline,
    Role::Work,
    Role::MaxParallelism,
    Role::CostProfile,
    Role::FrequencySensitivity,
];

/// Two of `start`, `end` and `run_time` are there at least.
pub struct LogColumns<'a> {
    pub id: Option<&'a Column>,
    pub submit: Timed<'a>,
    pub start: Option<Timed<'a>>,
    pub end: Option<Timed<'a>>,
    pub run_time: Option<Timed<'a>>,
    pub time_limit: Option<Timed<'a>>,
    pub state: Option<&'a Column>,
    pub per: Per,
    pub width: &'a Column,
    pub gpus: Option<&'a Column>,
}

impl<'a> LogColumns<'a> {
    /// Gives `None` for a job list, and if the names of the columns used satisfy `is_sacct`.
    pub fn of(
        table: &'a Table,
        settings: &Settings,
        is_sacct: impl Fn(&[&str]) -> bool,
    ) -> Result<Option<Self>, ImportError> {
        let roles = Roles::of(table, &settings.columns)?;
        for role in OF_LISTS {
            if !matches!(roles.find(role), Ok(None)) {
                return Ok(None);
            }
        }
        let mut names = Vec::new();
        for role in [
            Role::Id,
            Role::Release,
            Role::Start,
            Role::End,
            Role::RunTime,
            Role::Cpus,
        ] {
            names.extend(roles.find(role).ok().flatten().map(|it| it.name.as_str()));
        }
        if is_sacct(&names) {
            return Ok(None);
        }
        let (start, end) = (roles.find(Role::Start)?, roles.find(Role::End)?);
        let mut run_time = roles.find(Role::RunTime)?;
        let mut time_limit = roles.find(Role::TimeLimit)?;
        // Schedulers call the limit "walltime", and so do people the run time.
        if run_time.is_none() && end.is_none() {
            run_time = time_limit.take_if(|column| key(&column.name).starts_with("walltime"));
        }
        let has_run = [start, end, run_time].iter().flatten().count() >= 2;
        let Some(submit) = roles.find(Role::Release)?.filter(|_| has_run) else {
            return Ok(None);
        };
        let Some((per, width)) = roles.width(settings.per, &[Per::Cpu, Per::Node, Per::Gpu])?
        else {
            // With a start and a run time, it can still be a list of jobs on one machine each.
            return match start.and(run_time) {
                Some(_) => Ok(None),
                None => Err(roles.missing(Role::Cpus)),
            };
        };
        Ok(Some(Self {
            id: roles.find(Role::Id)?,
            submit: Timed::of(submit),
            start: start.map(Timed::of),
            end: end.map(Timed::of),
            run_time: run_time.map(Timed::of),
            time_limit: time_limit.map(Timed::of),
            state: roles.find(Role::State)?,
            per,
            width,
            gpus: roles.find(Role::Gpus)?,
        }))
    }

    pub fn moments(&self) -> impl Iterator<Item = &Timed<'a>> {
        [&self.submit]
            .into_iter()
            .chain(&self.start)
            .chain(&self.end)
    }

    pub fn lengths(&self) -> impl Iterator<Item = &Timed<'a>> {
        self.run_time.iter().chain(&self.time_limit)
    }

    /// Says what each column was taken for, in the words of the flag that changes it.
    pub fn note(&self) -> String {
        let column = |timed: &Option<Timed<'a>>| timed.as_ref().map(|timed| timed.column);
        let used = [
            (Role::Id, self.id),
            (Role::Release, Some(self.submit.column)),
            (Role::Start, column(&self.start)),
            (Role::End, column(&self.end)),
            (Role::RunTime, column(&self.run_time)),
            (Role::TimeLimit, column(&self.time_limit)),
            (Role::counting(self.per), Some(self.width)),
        ];
        let mut parts = Vec::new();
        for (role, column) in used {
            parts.extend(column.map(|column| format!("{} in {column}", role.name())));
        }
        format!("read as a log, with {} (--column)", parts.join(", "))
    }
}
