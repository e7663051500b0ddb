//! What the summary, the JSON and the chart all say of a replay.

use super::setup::Setup;
use crate::cli::summary::assumptions;
use crate::replay::{Amount, Figures, Scenario, Verdict, advice};
use crate::units::Units;
use crate::words::{counted, percent};

/// A replay is optimistic if more than this share of the jobs have no time limit.
const FEW_WITHOUT_LIMIT: f64 = 0.05;
/// The baseline is unlike the logged scheduler if their mean waits differ by this factor, and by
/// more than so many seconds.
const UNLIKE_FACTOR: f64 = 2.0;
const UNLIKE_SECONDS: f64 = 600.0;

pub(super) struct Report<'a> {
    pub scenario: &'a Scenario,
    pub units: &'a Units,
    /// By delay, the shortest first.
    pub rows: &'a [Figures],
    /// The row that the verdict and the baseline's figures are of.
    pub best: &'a Figures,
    pub verdict: Verdict,
    pub advice: Vec<String>,
    pub assumed: Vec<String>,
    pub marked: usize,
    pub without_limit: usize,
}

impl<'a> Report<'a> {
    /// There must be a row.
    pub fn new(setup: &'a Setup, rows: &'a [Figures]) -> Self {
        let (scenario, best) = (&setup.scenario, Verdict::best(rows).unwrap_or(&rows[0]));
        let mut assumed = assumptions(setup.basis);
        let last_price = scenario.site.prices.as_ref().and_then(|steps| steps.last());
        if last_price.is_some_and(|step| rows.iter().any(|row| row.last_end > step.end)) {
            assumed.push("the last price, for jobs that end after it (--replay-prices)".to_owned());
        }
        Self {
            scenario,
            units: &setup.units,
            rows,
            best,
            verdict: Verdict::of(best),
            advice: advice(scenario, best),
            assumed,
            marked: scenario.jobs.iter().filter(|job| job.is_marked).count(),
            without_limit: scenario.jobs.iter().filter(|job| !job.has_limit).count(),
        }
    }

    pub fn has_prices(&self) -> bool {
        self.scenario.site.prices.is_some()
    }

    /// Whether sleep is part of the saving.
    pub fn adds_sleep(&self) -> bool {
        self.scenario.suspension.is_some() && !self.scenario.already_sleeps
    }

    /// What the shares are of.
    pub fn noun(&self) -> &'static str {
        match (self.has_prices(), self.units.is_carbon()) {
            (false, _) => "energy",
            (true, false) => "bill",
            (true, true) => "carbon",
        }
    }

    /// "17.71 EUR and 250 kWh".
    pub fn amount(&self, amount: Amount) -> String {
        let energy = self.energy(amount.energy);
        match self.has_prices() {
            true => format!("{} and {energy}", self.units.bill(amount.bill)),
            false => energy,
        }
    }

    /// In the same unit for every figure.
    pub fn energy(&self, energy: f64) -> String {
        self.units
            .energy_scale(self.best.baseline.energy)
            .show(energy)
    }

    pub fn headline(&self) -> String {
        let jobs = counted(self.scenario.jobs.len(), "job");
        let machines = counted(self.scenario.machines, "machine");
        let (start, end) = self.best.period;
        let (length, busy) = (
            self.units.length((end - start) as f64),
            percent(self.best.busy),
        );
        format!("{jobs} on {machines} over {length}, {busy} busy")
    }

    /// Who plans, for whom, and knowing what.
    pub fn method(&self) -> String {
        let scenario = self.scenario;
        let planner = match scenario.follows_the_service {
            true => "a manager that follows the service".to_owned(),
            false => format!(
                "slurm apply every {}",
                self.units.length(scenario.every as f64)
            ),
        };
        let terms = if scenario.has_deadlines {
            " with a deadline"
        } else {
            ""
        };
        format!(
            "{planner}, for {} marked{terms}",
            counted(self.marked, "job")
        )
    }

    pub fn is_optimistic(&self) -> bool {
        self.without_limit as f64 > FEW_WITHOUT_LIMIT * self.scenario.jobs.len() as f64
    }

    pub fn optimism(&self) -> Option<String> {
        let jobs = counted(self.without_limit, "job");
        let words =
            format!("optimistic: for {jobs} without a time limit, the plans knew the run time");
        self.is_optimistic().then_some(words)
    }

    pub fn is_unlike_the_log(&self) -> bool {
        let Some((baseline, logged)) = self.best.baseline_waits.zip(self.best.logged_waits) else {
            return false;
        };
        let (less, more) = (
            baseline.mean.min(logged.mean),
            baseline.mean.max(logged.mean),
        );
        more > UNLIKE_FACTOR * less && more - less > UNLIKE_SECONDS
    }
}
