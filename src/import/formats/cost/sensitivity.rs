//! How much of a job's run time follows the clock.

use std::str::FromStr;

/// β in T(f) = T(top) · (1 + β · (top ÷ f − 1)): the share of a run that the clock paces.
/// It is held as its bits, which order numbers from 0 to 1 as their values do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sensitivity(u64);

impl Sensitivity {
    pub const FULL: Self = Self(1.0_f64.to_bits());

    pub fn new(beta: f64) -> Result<Self, &'static str> {
        let valid = (0.0..=1.0)
            .contains(&beta)
            .then(|| Self(beta.abs().to_bits()));
        valid.ok_or("is not a sensitivity from 0 to 1")
    }

    pub fn beta(self) -> f64 {
        f64::from_bits(self.0)
    }

    pub fn slowdown_at_half(self) -> f64 {
        1.0 + self.beta()
    }
}

impl FromStr for Sensitivity {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let beta = text.parse().ok().and_then(|beta| Self::new(beta).ok());
        beta.ok_or("must be a number from 0 to 1")
    }
}
