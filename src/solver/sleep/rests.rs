//! What a rest costs awake and asleep, and which is cheaper.

use crate::Sleep;
use crate::problem::Step;
use crate::schedule::Rest;
use crate::support::sum;
use crate::tariff::Tariff;

/// All that decides what a rest draws and costs.
#[derive(Clone, Copy)]
pub struct RestCosts<'a> {
    pub sleep: &'a Sleep,
    pub idle_power: f64,
    /// `None` counts energy.
    pub tariff: Option<&'a Tariff>,
}

impl RestCosts<'_> {
    /// What each machine of a rest draws, over time.
    pub fn draws(&self, rest: &Rest) -> impl Iterator<Item = Step> + use<> {
        let steps = if rest.is_asleep {
            self.sleep.phases(rest).map(Some)
        } else {
            let idling = Step::from((rest.start, rest.end, self.idle_power));
            [Some(idling), None, None]
        };
        let steps = steps.into_iter().flatten();
        steps.filter(|step| step.start < step.end)
    }

    /// What the rests cost beyond the sleep's power.
    pub fn surplus(&self, rests: &[Rest]) -> f64 {
        let of_all_machines = |rest: &Rest| rest.machines.len() as f64 * self.surplus_of(rest);
        sum(rests.iter().map(of_all_machines))
    }

    fn surplus_of(&self, rest: &Rest) -> f64 {
        let mut surplus = 0.0;
        for Step { start, end, value } in self.draws(rest) {
            if value > self.sleep.power {
                let price = self.tariff.map_or(end - start, |t| t.over(start, end));
                surplus += (value - self.sleep.power) * price;
            }
        }
        surplus
    }

    /// Of two equal bills, the one with less energy is cheaper. Of equal energy, staying awake is.
    pub fn is_best_asleep(&self, rest: &Rest) -> bool {
        if rest.was_off || !self.sleep.fits(rest) {
            return rest.was_off;
        }
        let in_energy = Self {
            tariff: None,
            ..*self
        };
        let cost = |rest: Rest| (self.surplus_of(&rest), in_energy.surplus_of(&rest));
        cost(rest.with_sleep(true)) < cost(rest.with_sleep(false))
    }

    pub fn sleep_where_cheaper(&self, rests: &mut [Rest]) {
        for rest in rests {
            rest.is_asleep = self.is_best_asleep(rest);
        }
    }
}
