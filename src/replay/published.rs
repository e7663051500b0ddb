//! The prices that are known at a moment of the replay.

use jiff::{Timestamp, ToSpan, civil};

use super::Scenario;
use crate::policy::{FORECAST_HISTORY, PriceStep, Site, Time, within};

/// The site as an operator's files show it, which is without the prices still to come.
pub(super) struct Published<'a> {
    scenario: &'a Scenario,
    site: Site,
    /// How far the prices of `site` were known.
    until: Option<Time>,
}

impl<'a> Published<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        Self {
            scenario,
            site: scenario.site.clone(),
            until: None,
        }
    }

    pub fn at(&mut self, now: Time) -> &Site {
        let (_, until) = self.known_days(now).unwrap_or((now, now));
        if let Some(prices) = &self.scenario.site.prices
            && self.until != Some(until)
        {
            self.site.prices = Some(within(prices, now - FORECAST_HISTORY, until));
            self.until = Some(until);
        }
        &self.site
    }

    /// `None` if there are none.
    pub fn since_midnight(&self, now: Time) -> Option<Vec<PriceStep>> {
        let (midnight, until) = self.known_days(now)?;
        let steps = within(self.scenario.site.prices.as_ref()?, midnight, until);
        (!steps.is_empty()).then_some(steps)
    }

    /// From the beginning of today to its end, or to that of tomorrow once its prices have appeared.
    fn known_days(&self, now: Time) -> Option<(Time, Time)> {
        let (appearance, zone) = &self.scenario.prices_appear;
        let local = zone.to_datetime(Timestamp::from_second(now).ok()?);
        let days: i32 = if local.time() >= *appearance { 2 } else { 1 };
        let first_unknown = local.date().checked_add(days.days()).ok()?;
        let midnight = |day: civil::Date| Some(zone.to_timestamp(day.into()).ok()?.as_second());
        midnight(local.date()).zip(midnight(first_unknown))
    }
}
