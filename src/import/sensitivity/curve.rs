//! A power curve by frequency, as a job sees it whose run time does not follow the clock in full.

use crate::Cost;
use crate::import::error::ImportError;
use crate::import::formats::cost::{HAIR, Level, Sensitivity, Setting, Speeds, is_valid};
use crate::import::imported::Imported;
use crate::units::{Unit, tidy};
use crate::wire::LabelledCost;

/// A smooth curve becomes a table with a level at every twentieth of its top frequency.
const STEPS: u32 = 20;

/// A valid cost function whose speeds are frequencies, unless they were measured.
pub struct Curve {
    cost: Cost,
    speeds: Speeds,
    /// Infinite where there is none.
    pub top: f64,
    /// Those that a table allows; none for a smooth curve.
    listed: Vec<Level>,
}

impl Curve {
    /// `None` if the cost is not valid.
    pub fn of(given: &LabelledCost) -> Option<Self> {
        let cost = Some(&given.cost).filter(|cost| is_valid(cost))?;
        let mut listed = Vec::new();
        for (level, label) in given.levels() {
            if (cost.min_speed..=cost.max_speed).contains(&level.speed) {
                listed.push(Level {
                    speed: level.speed,
                    power: level.power + cost.static_power,
                    label: label.map(str::to_owned),
                    setting: Setting::in_label(label.unwrap_or(&level.speed.to_string())),
                });
            }
        }
        Some(Self {
            cost: cost.clone(),
            speeds: Speeds::OfTheClock,
            top: cost.top_speed(),
            listed,
        })
    }

    /// The curve of the jobs that name none, with all that its power file knows.
    pub fn of_default(imported: &Imported) -> Option<Self> {
        let mut curve = Self::of(&imported.draft.default_cost())?;
        curve.speeds = imported.speeds;
        if !imported.levels.is_empty() {
            curve.listed = imported.levels.clone();
        }
        Some(curve)
    }

    /// Refuses a sensitivity that this curve cannot take.
    pub fn check(&self, sensitivity: Sensitivity) -> Result<(), ImportError> {
        let cause = if sensitivity == Sensitivity::FULL {
            return Ok(());
        } else if self.top.is_infinite() {
            "a frequency sensitivity needs a top frequency; give --cost a table, or a curve with \
             a max_speed"
        } else if self.speeds == Speeds::Measured {
            "the power file has measured speeds, so a frequency sensitivity would count twice; \
             leave out one of the two (--frequency-sensitivity, --cost)"
        } else {
            return Ok(());
        };
        Err(ImportError::new(cause))
    }

    /// Whether a job may run at `frequency`, and the table would lack it unless asked.
    pub fn lacks(&self, frequency: f64) -> bool {
        self.listed.is_empty() && frequency != self.top && self.cost.allows(frequency)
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

    /// The levels that a job of this sensitivity sees. A smooth curve also gets one at the
    /// frequency `extra`.
    pub fn levels(&self, sensitivity: Sensitivity, extra: Option<f64>) -> Vec<Level> {
        let mut levels = if self.listed.is_empty() {
            self.sampled(extra)
        } else {
            self.listed.clone()
        };
        for level in &mut levels {
            // The speed will no longer tell the frequency, so a label must.
            level.label.get_or_insert_with(|| level.speed.to_string());
            level.speed = self.listed_speed(level.speed, sensitivity);
        }
        levels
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
            setting: Some(Setting::RelativeClock(frequency / self.top)),
            label: Some(Unit::PERCENT.spell((100.0 * share(frequency)).round() / 100.0)),
        };
        frequencies.into_iter().map(level).collect()
    }
}
