//! The figures at the end of an answer.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::InUnits;
use crate::baseline::{Against, Baseline, Basis, Obstacle};
use crate::solver::as_planned;
use crate::wire::Request;
use crate::{Problem, Schedule};

/// Figures on the whole schedule. All but `in_units` are in the request's own units.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct Summary {
    /// Segments on all machines.
    #[schema(examples(3))]
    pub segments: usize,
    /// Times a job was taken off a machine and resumed later or elsewhere.
    #[schema(examples(1))]
    pub preemptions: usize,
    /// The preemptions after which the job resumed on another machine.
    #[schema(examples(0))]
    pub migrations: usize,
    /// Highest speed of any segment.
    #[schema(minimum = 0, examples(2))]
    pub peak_speed: f64,
    /// Highest total draw at any instant, idle machines included.
    #[schema(minimum = 0, examples(8))]
    pub peak_power: f64,
    /// Busy share of the available machine time.
    #[schema(minimum = 0, examples(1))]
    pub utilization: f64,
    /// Energy with every job at its top speed. Present where every job has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(32))]
    pub energy_at_max_speed: Option<f64>,
    /// The fraction of `energy_at_max_speed` that this schedule saves. It ignores prices and hints;
    /// quote `in_units.share_saved` instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(0.46875))]
    pub savings: Option<f64>,
    /// With `energy_prices`, where every job has a top speed: the bill if each ran at it from its
    /// hint, or else its release.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(27))]
    pub baseline_bill: Option<f64>,
    /// Without preemption: whether the time limit ended the search, so that this is the best plan
    /// so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(false))]
    pub stopped_early: Option<bool>,
    /// Present where every job has a `hint`, as those of an imported log do.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub against_hints: Option<AgainstHints>,
    /// With `sleep`: how often a machine sleeps, over all machines. Each time wears the hardware.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(2))]
    pub sleeps: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub in_units: Option<InUnits>,
}

/// What the plan saves against running every job as its `hint` says. No deadline moves the
/// period or what it takes.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct AgainstHints {
    /// The first hinted start.
    #[schema(examples(0))]
    pub start: f64,
    /// The last hinted finish.
    #[schema(examples(4))]
    pub end: f64,
    /// What the hinted jobs and the idle machines take from `start` to `end`.
    #[schema(examples(32))]
    pub energy: f64,
    /// How much less the scheduled jobs add to idle power under the plan, and with `sleep` how much
    /// less idle machines draw.
    #[schema(examples(15))]
    pub energy_saved: f64,
    /// With `energy_prices`: as `energy`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(64))]
    pub bill: Option<f64>,
    /// With `energy_prices`: as `energy_saved`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(32))]
    pub bill_saved: Option<f64>,
    /// The fraction saved of `bill`, or without prices of `energy`. Absent unless that is positive.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(0.5))]
    pub share: Option<f64>,
    /// Present if next to nothing is saved.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub obstacle: Option<Obstacle>,
    /// With `sleep`: the part of `energy_saved` that sleep gives with every job left at its hint.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(5))]
    pub energy_saved_by_sleep: Option<f64>,
    /// With `sleep` and `energy_prices`: the same of `bill_saved`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, examples(10))]
    pub bill_saved_by_sleep: Option<f64>,
}

impl AgainstHints {
    fn of(problem: &Problem, hinted: &Baseline) -> Self {
        Self {
            start: hinted.period.0,
            end: hinted.period.1,
            energy: hinted.energy.baseline,
            energy_saved: hinted.energy.amount,
            bill: hinted.bill.map(|bill| bill.baseline),
            bill_saved: hinted.bill.map(|bill| bill.amount),
            share: hinted.saving().share().filter(|share| share.is_finite()),
            obstacle: hinted.obstacle(problem),
            energy_saved_by_sleep: hinted.energy.by_sleep_alone,
            bill_saved_by_sleep: hinted.bill.and_then(|bill| bill.by_sleep_alone),
        }
    }
}

impl Summary {
    pub(crate) fn of(request: &Request, schedule: &Schedule) -> Self {
        let problem = as_planned(&request.problem, &request.options, schedule);
        // Only `in_units` needs a baseline other than the hints, and each costs a pass over the jobs.
        let baseline = match request.units.kilowatt_hours() {
            Some(_) => Baseline::of(&problem, schedule, &Basis::default()),
            None => Baseline::against(Against::Hints, &problem, schedule),
        };
        let hinted = baseline
            .as_ref()
            .filter(|baseline| baseline.against == Against::Hints);
        let (summary, searched) = (schedule.summary, schedule.solver == crate::Solver::Batch);
        Self {
            segments: summary.segments,
            preemptions: summary.preemptions,
            migrations: summary.migrations,
            peak_speed: summary.peak_speed,
            peak_power: summary.peak_power,
            utilization: summary.utilization,
            energy_at_max_speed: summary.energy_at_max_speed,
            savings: summary.savings,
            baseline_bill: summary.baseline_bill,
            stopped_early: searched.then_some(summary.stopped_early),
            against_hints: hinted.map(|hinted| AgainstHints::of(&problem, hinted)),
            sleeps: summary.sleeps,
            in_units: InUnits::of(&request.units, schedule, baseline.as_ref()),
        }
    }
}
