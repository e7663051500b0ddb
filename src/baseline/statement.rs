//! A saving in words, the same in the summary, on the chart and on the page.

use super::{Against, Baseline, Saving};
use crate::units::Units;
use crate::words::percent;
use crate::{Schedule, Solver, Status};

pub(crate) struct Statement<'a> {
    pub schedule: &'a Schedule,
    pub baseline: Option<&'a Baseline>,
    pub units: &'a Units,
}

impl Statement<'_> {
    /// What the plan minimises.
    pub fn noun(&self) -> &'static str {
        match self.schedule.bill {
            None => "energy",
            Some(_) if self.units.is_carbon() => "carbon",
            Some(_) => "bill",
        }
    }

    /// An amount of that.
    pub fn total(&self, amount: f64) -> String {
        match self.schedule.bill {
            Some(_) => self.units.bill(amount),
            None => self.units.energy(amount),
        }
    }

    /// "3 kWh, or 12.0%".
    pub fn saved(&self, saving: Saving) -> String {
        let amount = self.total(saving.amount);
        match saving.share() {
            Some(share) => format!("{amount}, or {}", percent(share)),
            None => amount,
        }
    }

    /// Where machines sleep only under the plan: what that alone saves, and what the plan adds.
    /// Only hints are a schedule that could run, so no other baseline is split.
    pub fn parts(&self) -> Option<[String; 2]> {
        let hinted = self
            .baseline
            .filter(|baseline| baseline.against == Against::Hints)?;
        let [alone, added] = hinted.saving().parts()?;
        Some([
            format!(
                "{} from sleep alone, with no job moved or slowed",
                self.saved(alone)
            ),
            format!("{} more from the plan", self.saved(added)),
        ])
    }

    /// Whether a batch system can run the plan.
    pub fn manner(&self) -> &'static str {
        match self.schedule.solver {
            Solver::Batch => "in a plan that a batch system can run",
            _ => "with free preemption: jobs pause and move at no cost",
        }
    }

    /// The most that any plan of this kind can save, by the lower bound.
    pub fn ceiling(&self) -> Option<Saving> {
        let (schedule, saving) = (self.schedule, self.baseline?.saving());
        let unproved = match schedule.status {
            Status::Optimal => 0.0,
            Status::Feasible => schedule.bill.unwrap_or(schedule.energy) - schedule.lower_bound,
        };
        Some(saving.with_amount(saving.amount + unproved))
    }

    /// One sentence on how good a plan is that is not proved optimal.
    pub fn shortfall(&self) -> String {
        let share = self.baseline.and_then(|baseline| baseline.saving().share());
        match share.zip(self.ceiling().and_then(|ceiling| ceiling.share())) {
            Some((share, most)) => format!(
                "this plan saves {} of the {}, and no such plan can save more than {}",
                percent(share),
                self.noun(),
                percent(most)
            ),
            None => format!(
                "no such plan takes less than {}",
                self.total(self.schedule.lower_bound)
            ),
        }
    }
}
