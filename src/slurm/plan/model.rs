//! What the user's files say: the levels that a job can run at, the prices and the cap.

use std::time::Instant;

use xxhash_rust::xxh3::xxh3_64;

use super::Planning;
use crate::Stop;
use crate::import::{Cluster, Imported, import_cluster, kilohertz};
use crate::render::Names;
use crate::slurm::pass::Pass;
use crate::slurm::{Error, MINUTE, Time};
use crate::tariff::Tariff;
use crate::units::Units;
use crate::wire::{Limits, Request, read_problem};

/// No job is slowed by more. It keeps the times of any table far from overflow.
const SLOWEST_PACE: f64 = 1000.0;

#[derive(Debug)]
pub(in crate::slurm) struct Model {
    /// The top level first.
    pub levels: Vec<Level>,
    pub idle_power: f64,
    /// What the cap leaves for jobs to draw beyond idling.
    pub budget: Option<f64>,
    pub tariff: Option<Tariff>,
    /// The part of the horizon for which prices are known, or all of it if none are given.
    pub priced: (Time, Time),
    pub units: Units,
    /// A hash of all this that does not move with the clock.
    pub inputs: u32,
}

#[derive(Debug, Clone)]
pub(in crate::slurm) struct Level {
    /// Run time, as a multiple of that at top speed.
    pace: f64,
    /// Of one machine, beyond idling.
    pub draw: f64,
    /// `None` at the top level, which needs no request.
    pub kilohertz: Option<u32>,
}

impl Level {
    /// The seconds that a job takes whose own limit is so many minutes.
    pub fn run(&self, own: i64) -> Time {
        ((own * MINUTE) as f64 * self.pace).round() as Time
    }
}

impl Model {
    /// For the time from now to `horizon`.
    pub fn read(
        pass: &Pass,
        planning: &Planning,
        horizon: Time,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let cluster = Cluster {
            machines: pass.partition.machines(),
            processors_each: pass.partition.cpus_per_machine(),
            horizon: (pass.now as f64, horizon as f64),
        };
        let outline = import_cluster(&cluster, planning.flags, planning.files, notes)
            .map_err(|error| Error::BadInput(error.to_string()))?;
        let request = judged(&outline.imported, planning)?;

        let mut levels = levels(&request)?;
        let lack = (levels.len() == 1).then_some(match planning.flags.overrides.cost {
            Some(_) => "--cost names no lower frequency, as a column \"frequency (MHz)\" would",
            None => "no frequencies are known (--cost)",
        });
        if let Some(obstacle) = (pass.rights.obstacle_to_slowing()).or(lack.map(str::to_owned)) {
            notes.push(format!("jobs are only shifted, not slowed: {obstacle}"));
            levels.truncate(1);
        } else if !pass.rights.binds_tasks {
            let note = "Slurm sets a requested frequency only with task/affinity or task/cgroup";
            notes.push(note.to_owned());
        }

        let problem = &request.problem;
        let idle = problem.idle_power * cluster.machines as f64;
        let budget = problem.power_caps.first().map(|cap| cap.value - idle);
        if budget.is_some_and(|budget| budget < 0.0) {
            let idle = request.units.power(idle);
            notes.push(format!(
                "the idle partition draws {idle}, more than --power-cap"
            ));
        }
        let inputs = format!("{levels:?} {budget:?} {}", outline.prices_hash);
        let (from, until) = outline.priced;
        Ok(Self {
            levels,
            idle_power: problem.idle_power,
            budget,
            tariff: Tariff::of(problem),
            priced: (from.ceil() as Time, until.floor() as Time),
            inputs: xxh3_64(inputs.as_bytes()) as u32,
            units: request.units,
        })
    }

    pub fn top(&self) -> &Level {
        &self.levels[0]
    }

    pub fn level(&self, kilohertz: Option<u32>) -> Option<&Level> {
        (self.levels.iter()).find(|level| level.kilohertz == kilohertz)
    }

    pub fn is_priced(&self, start: Time, length: Time) -> bool {
        self.priced.0 <= start && start + length <= self.priced.1
    }

    /// The bill for a draw of 1, or without prices its energy.
    pub fn price(&self, start: Time, length: Time) -> f64 {
        let over = |tariff: &Tariff| tariff.over(start as f64, (start + length) as f64);
        self.tariff.as_ref().map_or(length as f64, over)
    }
}

/// The files' values, judged like those of any request.
fn judged(imported: &Imported, Planning { flags, files, .. }: &Planning) -> Result<Request, Error> {
    let limits = Limits {
        max_machines: usize::MAX,
        max_levels: usize::MAX,
        ..Limits::default()
    };
    let request = read_problem(
        imported.json.as_bytes(),
        &limits,
        &Stop::new(),
        Instant::now(),
    );
    request.map_err(|refusal| {
        let located = refusal.errors.first().map(|fault| {
            let place = flags.locate(&fault.pointer, "the partition".as_ref(), *files, imported);
            format!("{place}: {}", fault.message)
        });
        Error::BadInput(located.unwrap_or(refusal.detail))
    })
}

/// The top level, and each lower one that has a frequency of its own.
fn levels(request: &Request) -> Result<Vec<Level>, Error> {
    let problem = &request.problem;
    let cost = problem.jobs.first().map(|job| &problem.costs[job.cost.0]);
    let Some((cost, top)) = cost.and_then(|cost| Some((cost, cost.top_level()?))) else {
        let message = "--cost needs a top speed, at which time limits hold; give it a max_speed";
        return Err(Error::BadInput(message.to_owned()));
    };
    let draw = |power: f64| (power - problem.idle_power).max(0.0);
    let mut levels = vec![Level {
        pace: 1.0,
        draw: draw(top.power),
        kilohertz: None,
    }];
    for lower in cost.usable_levels().iter().rev().skip(1) {
        let label = request.label(0, lower.speed).map(str::to_owned);
        let level = Level {
            pace: top.speed / lower.speed,
            draw: draw(lower.power),
            kilohertz: kilohertz(&label.unwrap_or_else(|| lower.speed.to_string())),
        };
        let is_new = levels
            .iter()
            .all(|known| known.kilohertz != level.kilohertz);
        if is_new && level.pace <= SLOWEST_PACE {
            levels.push(level);
        }
    }
    Ok(levels)
}
