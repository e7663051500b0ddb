//! What the user's files say: the levels that a job can run at, the prices and the cap.

use xxhash_rust::xxh3::xxh3_64;

use super::Planning;
use crate::import::{Cluster, ImportError, Series, Setting, SiteFiles, import_site};
use crate::slurm::pass::Pass;
use crate::slurm::{Error, MINUTE, Time};
use crate::tariff::Tariff;
use crate::units::Units;
use crate::{Job, Problem};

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
            sleeps: false,
        };
        let bad_input = |error: ImportError| Error::BadInput(error.to_string());
        let site =
            import_site(&cluster, planning.flags, planning.files, notes).map_err(bad_input)?;
        let (mut priced, mut tariff) = ((pass.now as f64, horizon as f64), None);
        if let Some(series) = &site.prices {
            tariff = tariff_of(series, &mut priced, planning, notes).map_err(bad_input)?;
        }
        let mut levels = levels(&site);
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

        let idle = site.idle_power * cluster.machines as f64;
        let budget = site.power_cap.map(|cap| cap - idle);
        if budget.is_some_and(|budget| budget < 0.0) {
            let idle = site.units.power(idle);
            notes.push(format!(
                "the idle partition draws {idle}, more than --power-cap"
            ));
        }
        let prices = site
            .prices
            .as_ref()
            .map(|series| series.after(f64::NEG_INFINITY));
        let inputs = format!("{levels:?} {budget:?} {prices:?}");
        let (from, until) = priced;
        Ok(Self {
            levels,
            idle_power: site.idle_power,
            budget,
            tariff,
            priced: (from.ceil() as Time, until.floor() as Time),
            inputs: xxh3_64(inputs.as_bytes()) as u32,
            units: site.units,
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

/// Narrows `priced` to the time that the prices reach, which may be none.
fn tariff_of(
    series: &Series,
    priced: &mut (f64, f64),
    planning: &Planning,
    notes: &mut Vec<String>,
) -> Result<Option<Tariff>, ImportError> {
    const DAY: f64 = 86_400.0;
    let (flags, (first, last)) = (&planning.flags.additions.prices, series.extent());
    if !flags.replay_prices && (priced.0 < first || last < priced.1) {
        let known = series.in_words((first, last));
        notes.push(format!(
            "the prices run {known}; no job is planned outside that"
        ));
        *priced = (priced.0.max(first), priced.1.min(last));
    }
    let (mut from, mut until) = *priced;
    if from >= until {
        return Ok(None);
    }
    if flags.replay_prices {
        // The note on the replay names these times, and is not to change with every pass.
        (from, until) = ((from / DAY).floor() * DAY, (until / DAY).ceil() * DAY);
    }
    let mut problem = Problem::new();
    problem.add_job(Job::new(from, until, 1.0));
    problem.energy_prices = Some(series.cover((from, until), flags, notes)?);
    Ok(Tariff::of(&problem))
}

/// The top level, and each lower one that has a frequency of its own.
fn levels(site: &SiteFiles) -> Vec<Level> {
    let top = &site.levels[0];
    let draw = |power: f64| (power - site.idle_power).max(0.0);
    let mut levels = vec![Level {
        pace: 1.0,
        draw: draw(top.power),
        kilohertz: None,
    }];
    for lower in &site.levels[1..] {
        let Some(Setting::Kilohertz(kilohertz)) = lower.setting else {
            continue;
        };
        let level = Level {
            pace: (top.speed / lower.speed).max(1.0),
            draw: draw(lower.power),
            kilohertz: Some(kilohertz),
        };
        let is_new = levels
            .iter()
            .all(|known| known.kilohertz != level.kilohertz);
        if is_new && level.pace <= SLOWEST_PACE {
            levels.push(level);
        }
    }
    levels
}
