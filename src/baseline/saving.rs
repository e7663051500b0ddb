//! An amount saved, and what it is a share of.

/// Of energy, or of a bill.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Saving {
    /// What is taken without a plan, idle machines included.
    pub baseline: f64,
    /// How much less is taken with it.
    pub amount: f64,
    /// The part of `amount` that sleep gives without any job being moved or slowed.
    pub by_sleep_alone: Option<f64>,
    /// What the jobs add to idle power in the baseline.
    pub(super) above_idle: f64,
}

impl Saving {
    pub fn new(baseline: f64, amount: f64) -> Self {
        Self {
            baseline,
            amount,
            ..Self::default()
        }
    }

    /// `None` for a bill that negative prices have made an income.
    pub fn share(&self) -> Option<f64> {
        (self.baseline > 0.0).then(|| self.amount / self.baseline)
    }

    /// The share saved of what the jobs add to the draw of idle machines.
    pub fn share_above_idle(&self) -> Option<f64> {
        (self.above_idle > 0.0).then(|| self.amount / self.above_idle)
    }

    /// What is taken with the plan.
    pub fn planned(&self) -> f64 {
        self.baseline - self.amount
    }

    /// The same baseline with another amount saved.
    pub fn with_amount(self, amount: f64) -> Self {
        Self { amount, ..self }
    }

    /// What sleep alone saves, and what the plan adds to that.
    pub fn parts(&self) -> Option<[Self; 2]> {
        let alone = self.by_sleep_alone?;
        Some([alone, self.amount - alone].map(|amount| Self::new(self.baseline, amount)))
    }

    /// Against a baseline whose idle machines sleep too.
    pub(super) fn beyond_sleep(self) -> Self {
        let alone = self.by_sleep_alone.unwrap_or(0.0);
        Self {
            baseline: self.baseline - alone,
            amount: self.amount - alone,
            by_sleep_alone: None,
            ..self
        }
    }
}
