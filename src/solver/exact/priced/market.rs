//! The market for work, which the decomposition consults under energy prices.

use super::owned::{NewlyOwned, OwnedTime};
use super::rounds::{Rounds, Side, Steps};
use crate::Error;
use crate::solver::exact::decompose::{Bracket, Market, Offer};
use crate::solver::exact::part::{Part, PartJob};
use crate::solver::exact::ticks::Grid;
use crate::solver::restate::instance::Instance;
use crate::solver::restate::response::Response;
use crate::support::Meter;
use crate::tariff::Tariff;

pub struct WorkMarket<'a> {
    instance: &'a Instance,
    steps: Steps<'a>,
}

impl<'a> WorkMarket<'a> {
    /// The instance's intervals must be cut wherever the price changes.
    pub fn new(instance: &'a Instance, tariff: &'a Tariff, response: &'a Response) -> Self {
        let mut step = 0;
        let starts = instance.times.iter().take(instance.machines.len());
        let step_of = starts.map(|&start| {
            while tariff.bounds(step).1 <= start {
                step += 1;
            }
            step as u32
        });
        let step_of: Vec<u32> = step_of.collect();
        let steps = Steps {
            prices: tariff.prices(),
            response,
            owned: OwnedTime::new(instance, &step_of),
            step_of,
        };
        Self { instance, steps }
    }
}

impl Market for WorkMarket<'_> {
    /// The θ that complete the proof. Each job finds its own among them from the time it has won.
    type Grant = Bracket;
    type Wishes = Vec<Side>;

    fn bracket(&self) -> Bracket {
        Bracket::ANY
    }

    fn note_owned(
        &self,
        intervals: &[u32],
        parts: &[Part],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if intervals.is_empty() || parts.is_empty() {
            return Ok(());
        }
        let new = NewlyOwned::new(self.instance, &self.steps.step_of, intervals);
        let mut jobs = parts.iter().flat_map(|part| &part.jobs);
        jobs.try_for_each(|job| {
            meter.spend(
                self.steps
                    .owned
                    .add(self.instance, job.index as usize, &new),
            )
        })
    }

    fn offer(&self, part: &Part, meter: &mut Meter) -> Result<Offer<Self::Wishes>, Error> {
        let mut rounds = Rounds::new(&self.steps, part);
        let price = rounds.balance(meter)?;
        let mut grid = Grid::stretched(part, rounds.slot_speeds().collect());
        let wishes = part.jobs.iter().zip(&rounds.sides);
        let wishes = wishes.map(|(job, side)| match side {
            Side::Pinned => f64::INFINITY,
            Side::Free | Side::Served => job.work,
        });
        grid.set_demands(&wishes.collect::<Vec<_>>(), |job| rounds.owned_work[job]);
        let wishes = rounds.sides;
        Ok(Offer {
            grid,
            price,
            wishes,
        })
    }

    fn grant_alone(&self, _: &PartJob, bracket: Bracket) -> Bracket {
        bracket
    }

    fn grant_all(
        &self,
        part: &Part,
        offer: &Offer<Self::Wishes>,
        bracket: Bracket,
        mut grant: impl FnMut(Bracket, f64),
    ) {
        let [above, below] = bracket.split(offer.price);
        for ((job, side), ticked) in part
            .jobs
            .iter()
            .zip(&offer.wishes)
            .zip(&offer.grid.flow.jobs)
        {
            let bracket = match side {
                Side::Pinned => above,
                Side::Free if ticked.amount > 0 => above.split(offer.price)[1],
                Side::Free | Side::Served => below,
            };
            grant(bracket, job.work);
        }
    }
}
