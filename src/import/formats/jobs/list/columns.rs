//! Which column of a job list holds which field.

use crate::import::error::{Column, ImportError};
use crate::import::formats::jobs::roles::{GivenRole, Role, Roles, has_given_name};
use crate::import::formats::jobs::timed::Timed;
use crate::import::per::Per;
use crate::import::settings::Settings;
use crate::import::text::table::Table;
use crate::import::text::value::is_key_with_unit;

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
    /// What that column counts, if it is named for processors, nodes or GPUs.
    pub per: Option<Per>,
    pub priority: Option<&'a Column>,
    pub cost_profile: Option<&'a Column>,
    pub cost: Option<&'a Column>,
    pub sensitivity: Option<&'a Column>,
}

/// Two of the four main columns mark the header, so that a missing one can be named. It takes
/// three where their names only begin as they should, as the words of a title may.
pub fn is_header(keys: &[String], given: &[GivenRole]) -> bool {
    let found = |is_named: fn(&str, &str) -> bool| {
        let has = |role: Role| {
            let mut names = role.keys();
            names.any(|name| keys.iter().any(|key| is_named(key, name)))
        };
        let main = [
            has(Role::Id),
            has(Role::Release),
            has(Role::Deadline),
            has(Role::Work) || has(Role::RunTime),
        ];
        main.into_iter().filter(|&has| has).count()
    };
    found(is_key_with_unit) >= 2
        || found(|key, name| key.starts_with(name)) >= 3
        || has_given_name(keys, given)
}

impl<'a> Columns<'a> {
    pub fn of(table: &'a Table, settings: &Settings) -> Result<Self, ImportError> {
        let roles = Roles::of(table, &settings.columns)?;
        let (start, deadline) = (roles.find(Role::Start)?, roles.find(Role::Deadline)?);
        if deadline.is_none() && settings.deadline.is_none() {
            let mut advice = "; add one, or a rule such as --deadline stretch:2".to_owned();
            if start.is_some() && roles.find(Role::Release)?.is_some() {
                advice += "; a log needs none, if --column cpus=NAME says where its widths are";
            }
            return Err(table.missing("deadline", &advice));
        }
        let release = roles.find(Role::Release)?.or(start);
        let release = release.ok_or_else(|| roles.missing(Role::Release))?;
        let summed_work = roles.find(Role::Work)?;
        let work = match summed_work {
            Some(work) => Some(work),
            None => roles.find(Role::RunTime)?,
        };
        let work = work.ok_or_else(|| roles.missing(Role::Work))?;
        let mut max_parallelism = roles.find(Role::MaxParallelism)?;
        let mut per = None;
        if max_parallelism.is_none() || settings.per.is_some() {
            (per, max_parallelism) = roles.width(settings.per, &[Per::Cpu, Per::Node])?.unzip();
        }
        Ok(Self {
            id: roles.find(Role::Id)?,
            release: Timed::of(release),
            deadline: deadline.map(Timed::of),
            start: start.map(Timed::of),
            work: Timed::of(work),
            is_work_per_machine: summed_work.is_none(),
            max_parallelism,
            per,
            priority: roles.find(Role::Priority)?,
            cost_profile: roles.find(Role::CostProfile)?,
            cost: roles.find(Role::Cost)?,
            sensitivity: roles.find(Role::FrequencySensitivity)?,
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

    /// The columns of moments, in the order of [`ListedJob::times`](super::rows::ListedJob::times).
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
