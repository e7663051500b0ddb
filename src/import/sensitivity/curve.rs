//! A power curve by frequency, as a job sees it whose run time does not follow the clock in full.

use std::str::FromStr;

use serde::Deserialize;
use serde_json::Value;

use crate::Cost;
use crate::import::formats::cost::{HAIR, Level, LevelTable, judged_cost};
use crate::units::{Unit, tidy};

/// A smooth curve becomes a table with a level at every twentieth of its top frequency.
const STEPS: u32 = 20;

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

/// A valid cost function whose speeds are frequencies.
pub struct Curve {
    cost: Cost,
    /// Infinite where there is none.
    pub top: f64,
    /// Those that a table allows; none for a smooth curve.
    levels: Vec<Level>,
}

#[derive(Deserialize)]
struct Listed {
    levels: Option<Vec<ListedLevel>>,
}

#[derive(Deserialize)]
struct ListedLevel {
    speed: f64,
    power: f64,
    label: Option<Value>,
}

impl Curve {
    pub fn of(json: &str) -> Option<Self> {
        let cost = judged_cost(json)?;
        let listed = serde_json::from_str::<Listed>(json)
            .ok()?
            .levels
            .into_iter()
            .flatten();
        let allowed =
            listed.filter(|level| (cost.min_speed..=cost.max_speed).contains(&level.speed));
        let levels = allowed.map(|level| Level {
            speed: level.speed,
            power: level.power + cost.static_power,
            label: Some(match level.label {
                Some(Value::String(label)) => label,
                Some(digits) => digits.to_string(),
                None => level.speed.to_string(),
            }),
        });
        Some(Self {
            levels: levels.collect(),
            top: cost.top_speed(),
            cost,
        })
    }

    /// Whether a job may run at `frequency`, and the table would lack it unless asked.
    pub fn lacks(&self, frequency: f64) -> bool {
        self.levels.is_empty() && frequency != self.top && self.cost.allows(frequency)
    }

    /// How fast work is done at `frequency`. The top frequency is its own speed.
    pub fn speed(&self, frequency: f64, sensitivity: Sensitivity) -> f64 {
        match sensitivity.beta() {
            ..HAIR => self.top,
            beta => frequency / (1.0 - (1.0 - beta) * (1.0 - frequency / self.top)),
        }
    }

    /// The speed that the table lists for `frequency`. Levels that would all have one speed are
    /// set apart upwards, so that each of them meets any deadline that the top did.
    pub fn listed_speed(&self, frequency: f64, sensitivity: Sensitivity) -> f64 {
        let apart = if sensitivity.beta() < HAIR {
            HAIR * frequency
        } else {
            0.0
        };
        self.speed(frequency, sensitivity) + apart
    }

    /// A smooth curve also gets a level at the frequency `extra`.
    pub fn table(&self, sensitivity: Sensitivity, extra: Option<f64>) -> LevelTable {
        let mut levels = match self.levels.is_empty() {
            true => self.sampled(extra),
            false => self.levels.clone(),
        };
        for level in &mut levels {
            level.speed = self.listed_speed(level.speed, sensitivity);
        }
        LevelTable { levels }
    }

    fn sampled(&self, extra: Option<f64>) -> Vec<Level> {
        let share = |frequency: f64| tidy(100.0 * frequency / self.top);
        let steps = (1..=STEPS).map(|step| self.top * (f64::from(step) / f64::from(STEPS)));
        let exact = extra.into_iter().chain([self.cost.min_speed]);
        let mut frequencies: Vec<f64> = exact.chain(steps).collect();
        frequencies.retain(|&frequency| self.cost.allows(frequency));
        frequencies.sort_by(|a, b| share(*a).total_cmp(&share(*b)));
        frequencies.dedup_by_key(|frequency| share(*frequency));
        let level = |frequency| Level {
            speed: frequency,
            power: self.cost.power_at(frequency),
            label: Some(Unit::PERCENT.spell((100.0 * share(frequency)).round() / 100.0)),
        };
        frequencies.into_iter().map(level).collect()
    }
}
