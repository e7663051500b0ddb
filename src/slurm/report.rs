//! What a pass has decided, job by job.

use super::Time;
use super::change::Change;
use super::pass::Pass;
use super::plan::{Entry, Fate, Model, Placement, Why, setting};
use super::record::Search;
use crate::units::Units;

#[derive(Debug)]
pub(crate) struct Report {
    pub partition: String,
    pub units: Units,
    /// The jobs that start first come first, and so do their calls.
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub id: String,
    pub name: String,
    pub nodes: usize,
    pub outcome: Outcome,
    /// In minutes, as is `limit`.
    pub own_limit: Option<i64>,
    pub limit: Option<i64>,
    pub saving: Option<Saving>,
    pub change: Option<Change>,
    pub is_applied: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Planned { start: Time, kilohertz: Option<u32> },
    Left(Why),
    Untouched(Why),
    GivenBack,
}

/// Against the job's earliest start at top speed, if it were alone. A machine that it leaves
/// free draws idle power.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Saving {
    pub energy: f64,
    pub bill: Option<f64>,
    /// What the job takes at top speed: its bill, or without prices its energy.
    baseline: f64,
}

impl Saving {
    pub fn plus(self, other: Self) -> Self {
        Self {
            energy: self.energy + other.energy,
            bill: self.bill.zip(other.bill).map(|(a, b)| a + b),
            baseline: self.baseline + other.baseline,
        }
    }

    pub fn share(self) -> Option<f64> {
        (self.baseline > 0.0).then(|| self.bill.unwrap_or(self.energy) / self.baseline)
    }
}

impl Report {
    pub(super) fn new(pass: &Pass, entries: &[Entry], plan: Option<(&Model, Search)>) -> Self {
        let model = plan.map(|(model, _)| model);
        let row = |entry: &Entry| {
            let job = entry.job;
            let (outcome, saving) = match entry.fate {
                Fate::Unmarked | Fate::Open => return None,
                Fate::Untouched(why) => (Outcome::Untouched(why), None),
                Fate::GivenBack => (Outcome::GivenBack, None),
                Fate::Left(why) => (Outcome::Left(why), None),
                Fate::Planned(placement) | Fate::Due(placement) => {
                    let Placement { start, kilohertz } = placement;
                    let saving = model.and_then(|model| saving(pass, entry, placement, model));
                    (Outcome::Planned { start, kilohertz }, saving)
                }
            };
            let setting = setting(pass, entry, plan);
            Some(Row {
                id: job.id.clone(),
                name: job.name.clone(),
                nodes: job.nodes,
                outcome,
                own_limit: job.own_limit(),
                limit: setting.as_ref().map_or(job.limit, |setting| setting.limit),
                saving,
                change: setting.and_then(|setting| Change::new(job, &setting, pass.now)),
                is_applied: false,
            })
        };
        let mut rows: Vec<_> = (entries.iter())
            .filter_map(|entry| Some((row(entry)?, entry.job.family)))
            .collect();
        rows.sort_by_key(|(row, family)| match row.outcome {
            Outcome::Planned { start, .. } => (start, *family),
            Outcome::Left(_) | Outcome::GivenBack => (Time::MIN, *family),
            Outcome::Untouched(_) => (Time::MAX, *family),
        });
        Self {
            partition: pass.partition.name.clone(),
            units: model.map(|model| model.units.clone()).unwrap_or_default(),
            rows: rows.into_iter().map(|(row, _)| row).collect(),
        }
    }
}

fn saving(pass: &Pass, entry: &Entry, placement: Placement, model: &Model) -> Option<Saving> {
    let (top, level) = (model.top(), model.level(placement.kilohertz)?);
    let (own, machines) = (
        entry.job.own_limit()?,
        pass.partition.width(entry.job) as f64,
    );
    let (soonest, fast, slow) = (entry.window.earliest, top.run(own), level.run(own));
    let start = placement.start.max(soonest);
    let (before, after) = (model.price(soonest, fast), model.price(start, slow));
    let bill = machines * (top.draw * before - level.draw * after);
    (model.is_priced(soonest, fast) && model.is_priced(start, slow)).then(|| Saving {
        energy: machines * (top.draw * fast as f64 - level.draw * slow as f64),
        bill: model.tariff.is_some().then_some(bill),
        baseline: machines * (top.draw + model.idle_power) * before,
    })
}
