//! Energy, and what it costs.

use std::ops::{Add, AddAssign, Mul, Sub};

use crate::policy::{PriceStep, Time, tariff};
use crate::tariff::Tariff;

/// An energy and its bill. Without prices the bill is the energy.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Amount {
    pub energy: f64,
    pub bill: f64,
}

pub(crate) struct Meter(Option<Tariff>);

impl Meter {
    pub fn new(prices: Option<&[PriceStep]>) -> Self {
        Self(prices.map(tariff))
    }

    /// For a draw of 1.
    pub fn over(&self, start: Time, end: Time) -> Amount {
        self.between(start as f64, end as f64)
    }

    /// The same for times that need not be whole seconds.
    pub fn between(&self, start: f64, end: f64) -> Amount {
        let energy = (end - start).max(0.0);
        let bill = match &self.0 {
            Some(tariff) if energy > 0.0 => tariff.over(start, end),
            _ => energy,
        };
        Amount { energy, bill }
    }
}

impl Add for Amount {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            energy: self.energy + other.energy,
            bill: self.bill + other.bill,
        }
    }
}

impl AddAssign for Amount {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Amount {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            energy: self.energy - other.energy,
            bill: self.bill - other.bill,
        }
    }
}

impl Mul<f64> for Amount {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            energy: self.energy * factor,
            bill: self.bill * factor,
        }
    }
}
