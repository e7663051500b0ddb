//! The market for machine time, which the decomposition consults for least energy.

mod balance;
mod clearing;
mod demand;
mod jumps;
mod root;
mod ties;

use super::bands::Bands;
use super::decompose::{self, Bracket, Market, Offer};
use super::engine::Method;
use super::part::{Part, PartJob};
use super::ticks::Grid;
use crate::solver::restate::instance::Instance;
use crate::support::Meter;
use crate::{Error, Stop};

pub type Allocation = decompose::Allocation<Grant>;

/// Every job's time for least energy. Jobs that do not fit get less than they need.
pub fn decompose(instance: &Instance, method: Method, stop: &Stop) -> Result<Allocation, Error> {
    decompose_in(instance, None, method, stop)
}

/// As [`decompose`], but each of the `bands` keeps to the time that it had.
pub fn decompose_in(
    instance: &Instance,
    bands: Option<&Bands>,
    method: Method,
    stop: &Stop,
) -> Result<Allocation, Error> {
    decompose::decompose(instance, &TimeMarket::new(instance, bands), method, stop)
}

pub struct TimeMarket<'a> {
    instance: &'a Instance,
    bands: Option<&'a Bands>,
}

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
        let least = -self.instance.idle_power;
        Bracket {
            least,
            ..Bracket::ANY
        }
    }

    fn known_cut(&self, part: &Part) -> Option<Vec<bool>> {
        self.bands?.cut(part)
    }

    fn offer(&self, part: &Part, meter: &mut Meter) -> Result<Offer<Self::Wishes>, Error> {
        let mut grid = Grid::new(part);
        let floor = self.bracket().least;
        let balance = balance::balance(part, &grid, &self.instance.curves, floor, meter)?;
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
        let length_before = part.length_before();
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

impl<'a> TimeMarket<'a> {
    pub fn new(instance: &'a Instance, bands: Option<&'a Bands>) -> Self {
        Self { instance, bands }
    }

    /// What more time would save a job whose window, not the market, sets its time.
    fn own_rent(&self, job: &PartJob, time: f64) -> f64 {
        let curve = self.instance.curve(&self.instance.jobs[job.index as usize]);
        curve.rent(time / job.work)
    }
}
