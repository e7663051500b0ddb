//! One speed for a job under energy prices.
//!
//! The job keeps to the time that the optimum gives it, so every deadline still holds. Within that
//! time it takes the single speed, and the steps, that cost least.

use super::supply::Mix;
use crate::Cost;
use crate::problem::Level;
use crate::solver::restate::response::Response;
use crate::solver::tolerance::SLIVER;

/// The speeds worth trying.
pub struct Candidates<'a> {
    cost: &'a Cost,
    idle_power: f64,
    /// A table's levels, or a continuous curve's critical speed and bounds. Slowest first.
    levels: Vec<Level>,
    is_smooth: bool,
}

impl<'a> Candidates<'a> {
    pub fn new(cost: &'a Cost, response: &Response, idle_power: f64) -> Self {
        let mut levels = cost.usable_levels();
        if response.is_smooth() {
            let corners = [0.0, -1.0].map(|price| &response.hull(price).corners[1..]);
            levels = corners.concat();
            levels.sort_by(|a, b| a.speed.total_cmp(&b.speed));
        }
        Self {
            cost,
            idle_power,
            levels,
            is_smooth: response.is_smooth(),
        }
    }

    /// Sets `mixes` to do `work` in the machine time that `times` has at each of `prices`.
    pub fn choose(&self, work: f64, prices: &[f64], times: &[f64], mixes: &mut [Mix]) {
        let mut steps: Vec<usize> = (0..times.len()).filter(|&step| times[step] > 0.0).collect();
        steps.sort_by(|&a, &b| prices[a].total_cmp(&prices[b]));
        let cheapest_first = Order::new(steps.clone(), prices, times);
        steps.reverse();
        let dearest_first = Order::new(steps, prices, times);
        // A job that draws less than an idle machine saves most where energy is dear.
        let order = |level: &Level| {
            if level.power < self.idle_power {
                &dearest_first
            } else {
                &cheapest_first
            }
        };

        let orders = [&cheapest_first, &dearest_first]
            .into_iter()
            .filter(|_| self.is_smooth);
        let whole_steps = orders
            .flat_map(|order| &order.before[1..])
            .map(|&(time, _)| {
                let speed = (work / time)
                    .max(self.cost.min_speed)
                    .min(self.cost.max_speed);
                let power = self.cost.power_at(speed);
                Level { speed, power }
            });
        let bills = self
            .levels
            .iter()
            .copied()
            .chain(whole_steps)
            .filter_map(|level| {
                let price = order(&level).price_of(work / level.speed, prices)?;
                Some((price * (level.power - self.idle_power), level))
            });
        // Work that fits only by the tolerance fits at no speed here, and runs at the highest.
        let best = bills
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, level)| level);
        let Some(fast) = best.or(self.levels.last().copied()) else {
            return;
        };

        mixes.fill(Mix::IDLE);
        let mut left = work / fast.speed;
        for &step in &order(&fast).steps {
            let share = (left / times[step]).clamp(0.0, 1.0);
            mixes[step] = match share {
                1.0 => Mix::steady(fast),
                _ => Mix {
                    fast,
                    share,
                    ..Mix::IDLE
                },
            };
            left -= times[step];
        }
    }
}

/// Steps in the order in which a job takes them.
struct Order {
    steps: Vec<usize>,
    /// The time, and its price, of the steps before each; and of all.
    before: Vec<(f64, f64)>,
}

impl Order {
    fn new(steps: Vec<usize>, prices: &[f64], times: &[f64]) -> Self {
        let mut before = vec![(0.0, 0.0)];
        for &step in &steps {
            let (time, price) = before[before.len() - 1];
            before.push((time + times[step], price + times[step] * prices[step]));
        }
        Self { steps, before }
    }

    /// What a draw of 1 costs over the first `time`, if there is that much.
    fn price_of(&self, time: f64, prices: &[f64]) -> Option<f64> {
        let ends = &self.before[1..];
        let last = ends.partition_point(|&(end, _)| end * (1.0 + SLIVER) < time);
        let (start, price) = self.before[last];
        Some(price + (time - start) * prices[*self.steps.get(last)?])
    }
}
