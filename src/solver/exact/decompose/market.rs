//! What the decomposition needs to know of costs: a price at which a part's demand meets its
//! supply. It is a rent on machine time for least energy, and a price of work for the least bill.

use crate::Error;
use crate::solver::exact::part::{Part, PartJob};
use crate::solver::exact::ticks::Grid;
use crate::support::Meter;

pub trait Market: Sync {
    /// What a job is told in the end.
    type Grant: Copy + Default + Send;
    /// What the market keeps of a part while its flow runs.
    type Wishes;

    /// All prices there are.
    fn bracket(&self) -> Bracket;

    /// The jobs of `parts` have come to own those of the ascending `intervals` in their windows.
    fn note_owned(
        &self,
        _intervals: &[u32],
        _parts: &[Part],
        _meter: &mut Meter,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// The jobs that are to be served first whatever the price, if the part has such a cut.
    fn known_cut(&self, _part: &Part) -> Option<Vec<bool>> {
        None
    }

    fn offer(&self, part: &Part, meter: &mut Meter) -> Result<Offer<Self::Wishes>, Error>;

    /// For a job that competes with no other.
    fn grant_alone(&self, job: &PartJob, bracket: Bracket) -> Self::Grant;

    /// For each job in turn of a part whose demands fit, with its size in the unit of the demands.
    fn grant_all(
        &self,
        part: &Part,
        offer: &Offer<Self::Wishes>,
        bracket: Bracket,
        grant: impl FnMut(Self::Grant, f64),
    );
}

/// A part's demands at the price where they meet its supply.
pub struct Offer<Wishes> {
    pub grid: Grid,
    /// Infinite where even top speeds need more than the supply.
    pub price: f64,
    pub wishes: Wishes,
}

/// The prices that the cuts so far leave to some jobs. Where a job is content with many prices (at
/// a table level, or a speed bound), only one of these completes the proof.
#[derive(Debug, Clone, Copy, Default)]
pub struct Bracket {
    pub least: f64,
    pub most: f64,
}

impl Bracket {
    pub const ANY: Self = Self {
        least: f64::NEG_INFINITY,
        most: f64::INFINITY,
    };

    /// The prices from `price` up, and those up to it.
    pub fn split(self, price: f64) -> [Self; 2] {
        let price = self.nearest(price);
        [
            Self {
                least: price,
                ..self
            },
            Self {
                most: price,
                ..self
            },
        ]
    }

    pub fn nearest(self, price: f64) -> f64 {
        price.max(self.least).min(self.most)
    }
}
