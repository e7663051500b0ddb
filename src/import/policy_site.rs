//! A site's files as the policy takes them, for a live queue and for a replay alike.

use super::error::ImportError;
use super::formats::cost::Setting;
use super::pipeline::Flags;
use super::site::SiteFiles;
use crate::policy::{Level, PriceStep, Site, Time};

/// No job is slowed by more. It keeps the times of any table far from overflow.
const SLOWEST_PACE: f64 = 1000.0;

impl SiteFiles {
    /// With those prices between two times that the file has, or that `--replay-prices` makes.
    pub fn for_policy(
        &self,
        (from, until): (Time, Time),
        flags: &Flags,
        notes: &mut Vec<String>,
    ) -> Result<Site, ImportError> {
        Ok(Site {
            levels: self.policy_levels(),
            idle_power: self.idle_power,
            power_cap: self.power_cap,
            prices: self.price_steps((from as f64, until as f64), flags, notes)?,
            sleep: self.sleep,
        })
    }

    fn policy_levels(&self) -> Vec<Level> {
        let mut levels = Vec::new();
        for level in &self.levels {
            // A lower setting that was measured to be faster still gets the whole time limit.
            let pace = (self.levels[0].speed / level.speed).max(1.0);
            if pace <= SLOWEST_PACE {
                levels.push(Level {
                    pace,
                    power: level.power,
                    kilohertz: match level.setting {
                        Some(Setting::Kilohertz(kilohertz)) => Some(kilohertz),
                        _ => None,
                    },
                });
            }
        }
        levels
    }

    fn price_steps(
        &self,
        (mut from, mut until): (f64, f64),
        flags: &Flags,
        notes: &mut Vec<String>,
    ) -> Result<Option<Vec<PriceStep>>, ImportError> {
        let (Some(series), flags) = (&self.prices, &flags.additions.prices) else {
            return Ok(None);
        };
        if !flags.replay_prices {
            let (first, last) = series.extent();
            (from, until) = (from.max(first), until.min(last));
        }
        let mut steps = Vec::new();
        if from < until {
            for step in series.cover((from, until), flags, notes)? {
                let (start, end) = (step.start.round() as Time, step.end.round() as Time);
                let price = step.value;
                steps.extend((start < end).then_some(PriceStep { start, end, price }));
            }
        }
        Ok(Some(steps))
    }
}
