//! The market for machine time, which the decomposition consults for least energy.

use super::decompose::{self, Bracket, Market, Offer};
use super::engine::Method;
use super::market;
use super::part::{Part, PartJob};
use super::ticks::Grid;
use crate::solver::restate::instance::Instance;
use crate::support::{Meter, Sum};
use crate::{Error, Stop};

pub type Allocation = decompose::Allocation<Grant>;

/// Every job's time for least energy. Jobs that do not fit get less than they need.
pub fn decompose(instance: &Instance, method: Method, stop: &Stop) -> Result<Allocation, Error> {
    decompose::decompose(instance, &TimeMarket(instance), method, stop)
}

struct TimeMarket<'a>(&'a Instance);

/// What the decomposition gives one job.
#[derive(Debug, Clone, Copy, Default)]
pub struct Grant {
    /// Machine time set aside for the job. It may want less, and if overloaded it needs more.
    pub time: f64,
    /// Infinite in an overloaded part.
    pub rent: f64,
}

impl Market for TimeMarket<'_> {
    type Grant = Grant;
    /// The machine time each job would take if it had no bounds.
    type Wishes = Vec<f64>;

    fn bracket(&self) -> Bracket {
        let least = -self.0.idle_power;
        Bracket {
            least,
            ..Bracket::ANY
        }
    }

    fn offer(&self, part: &Part, meter: &mut Meter) -> Result<Offer<Self::Wishes>, Error> {
        let mut grid = Grid::new(part);
        let floor = self.bracket().least;
        let balance = market::balance(part, &grid, &self.0.curves, floor, meter)?;
        grid.set_demands(&balance.wishes, |job| part.jobs[job].owned);
        let (price, wishes) = (balance.rent, balance.wishes);
        Ok(Offer {
            grid,
            price,
            wishes,
        })
    }

    fn grant_alone(&self, job: &PartJob, bracket: Bracket) -> Grant {
        Grant {
            time: job.owned,
            rent: bracket.nearest(self.own_rent(job, job.owned)),
        }
    }

    /// Times come from the wishes, not from the ticks, so a job far smaller than its part keeps
    /// its full precision.
    fn grant_all(
        &self,
        part: &Part,
        offer: &Offer<Self::Wishes>,
        bracket: Bracket,
        mut grant: impl FnMut(Grant, f64),
    ) {
        let mut length_before = vec![Sum::default(); part.slots.len() + 1];
        for (index, slot) in part.slots.iter().enumerate() {
            length_before[index + 1] = length_before[index];
            length_before[index + 1].add(slot.length);
        }
        let ticked = &offer.grid.flow.jobs;
        for ((job, ticked), &wish) in part.jobs.iter().zip(ticked).zip(&offer.wishes) {
            let length = length_before[job.to as usize].since(length_before[job.from as usize]);
            let most = job.owned + f64::from(ticked.width) * length;
            let (time, rent) = if wish < job.owned {
                (job.owned, self.own_rent(job, job.owned).min(offer.price))
            } else if wish > most {
                (most, self.own_rent(job, most).max(offer.price))
            } else {
                (wish, offer.price)
            };
            let rent = bracket.nearest(rent);
            grant(Grant { time, rent }, time);
        }
    }
}

impl TimeMarket<'_> {
    /// What more time would save a job whose window, not the market, sets its time.
    fn own_rent(&self, job: &PartJob, time: f64) -> f64 {
        let curve = self.0.curve(&self.0.jobs[job.index as usize]);
        curve.rent(time / job.work)
    }
}
