//! The steps that one flow may take.
//!
//! A step is one look at a job, a run or a stretch, and takes logarithmic time at worst. Loops
//! charge for each job or event as they go, so a flow overdraws by one pass over its runs at most.

use crate::Error;
use crate::support::Meter;

/// Why a flow was left unfinished.
#[derive(Debug)]
pub enum Halt {
    BudgetSpent,
    Stopped(Error),
}

pub struct StepBudget<'a, 'b> {
    meter: &'a mut Meter<'b>,
    limit: u64,
}

impl<'a, 'b> StepBudget<'a, 'b> {
    pub fn new(steps: u64, meter: &'a mut Meter<'b>) -> Self {
        let limit = meter.steps().saturating_add(steps);
        Self { meter, limit }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.meter.spend(steps).map_err(Halt::Stopped)?;
        if self.meter.steps() > self.limit {
            return Err(Halt::BudgetSpent);
        }
        Ok(())
    }
}
