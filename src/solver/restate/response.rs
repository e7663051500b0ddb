//! s(θ, c): the speed at which a machine runs a job when work is paid θ and energy costs c.
//!
//! It maximises θ·s − c·g(s), where g is the draw above idle, and is 0 where the machine had better
//! idle. It never falls as θ rises. It *jumps* from one corner of a convex hull of (s, g) to the
//! next at θ = c × the slope between them: the lower hull at c ≥ 0, the upper one at c < 0. A
//! continuous curve at c > 0 jumps once, from idle to its critical speed, and then rises smoothly.

use super::curve::Curve;
use crate::Cost;
use crate::problem::{Level, Term};
use crate::solver::tolerance::ROUNDING;

pub struct Response {
    /// For c > 0, c = 0 and c < 0.
    dear: Hull,
    free: Hull,
    paid: Hull,
    smooth: Option<SmoothResponse>,
    idle_power: f64,
    /// Infinite where there is none.
    pub top_speed: f64,
    /// Steps to charge for working out one speed.
    pub effort: usize,
}

pub struct Hull {
    /// Slowest first, from speed 0.
    pub corners: Vec<Level>,
    /// Of power by speed, from each corner to the next.
    pub slopes: Vec<f64>,
}

struct SmoothResponse {
    cost: Cost,
    /// The speed with the least g(s) ÷ s. No job runs slower at a positive price.
    critical: f64,
    /// f′(s) is `linear` plus the `curved` terms.
    linear: f64,
    curved: Vec<Term>,
}

impl Response {
    pub fn new(cost: &Cost, idle_power: f64) -> Self {
        let (speed, power) = (0.0, idle_power);
        let idle = Level { speed, power };
        let levels = cost.usable_levels();
        let smooth = levels
            .is_empty()
            .then(|| SmoothResponse::new(cost, idle_power));
        let [dear, free, paid] = match &smooth {
            Some(smooth) => smooth.hulls(idle),
            None => [1.0, 1.0, -1.0].map(|side| Hull::new(idle, &levels, side)),
        };
        Self {
            dear,
            free,
            paid,
            smooth,
            idle_power,
            top_speed: cost.top_speed(),
            effort: cost.terms().len().max(1),
        }
    }

    pub fn hull(&self, energy_price: f64) -> &Hull {
        if energy_price > 0.0 {
            &self.dear
        } else if energy_price < 0.0 {
            &self.paid
        } else {
            &self.free
        }
    }

    pub fn is_smooth(&self) -> bool {
        self.smooth.is_some()
    }

    /// s(θ, c) once `jumps` have been taken, and its derivative by θ.
    #[inline]
    pub fn speed(&self, work_price: f64, energy_price: f64, jumps: usize) -> (f64, f64) {
        let hull = self.hull(energy_price);
        match &self.smooth {
            Some(smooth) if energy_price > 0.0 && jumps == hull.slopes.len() => {
                let (speed, slope) = smooth.speed(work_price / energy_price);
                (speed, slope / energy_price)
            }
            _ => (hull.corners[jumps].speed, 0.0),
        }
    }

    /// A speed that [`Self::speed`] gave after `jumps`, with the draw there.
    #[inline]
    pub fn level(&self, speed: f64, energy_price: f64, jumps: usize) -> Level {
        let corner = self.hull(energy_price).corners[jumps];
        match &self.smooth {
            Some(smooth) if speed != corner.speed => smooth.level(speed),
            _ => corner,
        }
    }

    /// π(θ, c): the most that a machine earns in a unit of time by running the job, beyond idling.
    pub fn profit(&self, work_price: f64, energy_price: f64) -> f64 {
        if energy_price <= 0.0 && self.top_speed.is_infinite() {
            return f64::INFINITY;
        }
        if energy_price == 0.0 {
            // Whatever the draw, which may overflow.
            return (work_price * self.top_speed).max(0.0);
        }
        let slopes = &self.hull(energy_price).slopes;
        let jumps = slopes.partition_point(|slope| energy_price * slope < work_price);
        let speed = self.speed(work_price, energy_price, jumps).0;
        let power = self.level(speed, energy_price, jumps).power;
        match work_price * speed - energy_price * (power - self.idle_power) {
            // Too low a profit would lift the bound above the optimum.
            profit if profit.is_nan() => f64::INFINITY,
            profit => profit.max(0.0),
        }
    }

    /// Whether a job would rather run at speed 0 than let its machine idle, which no schedule can.
    pub fn crawls(&self, energy_price: f64) -> bool {
        self.smooth.as_ref().is_some_and(|smooth| {
            let added = smooth.cost.static_power - self.idle_power;
            smooth.cost.min_speed == 0.0 && energy_price * added < 0.0
        })
    }

    /// The θ from which a job runs at top speed; infinite where there is none.
    pub fn flat_out_price(&self, energy_price: f64) -> f64 {
        let last_slope = self.hull(energy_price).slopes.last();
        let last_jump = last_slope.map_or(f64::NEG_INFINITY, |slope| energy_price * slope);
        match self.marginal_power(self.top_speed) {
            Some(marginal) if energy_price > 0.0 => last_jump.max(energy_price * marginal),
            _ => last_jump,
        }
    }

    /// f′(s) of a continuous curve.
    pub fn marginal_power(&self, speed: f64) -> Option<f64> {
        let smooth = self.smooth.as_ref()?;
        Some(smooth.linear + smooth.curved.iter().map(|term| term.at(speed)).sum::<f64>())
    }
}

impl Hull {
    /// The lower hull (`side` 1) or the upper one (−1) of `first` and ever faster `levels`.
    fn new(first: Level, levels: &[Level], side: f64) -> Self {
        let (mut corners, mut slopes) = (vec![first], Vec::<f64>::new());
        for &level in levels {
            while let Some(last) = corners.last().filter(|last| last.speed < level.speed) {
                let slope = (level.power - last.power) / (level.speed - last.speed);
                if slopes
                    .pop_if(|before| side * slope <= side * *before)
                    .is_some()
                {
                    corners.pop();
                } else {
                    slopes.push(slope);
                    corners.push(level);
                }
            }
        }
        Self { corners, slopes }
    }
}

impl SmoothResponse {
    fn new(cost: &Cost, idle_power: f64) -> Self {
        let critical = Curve::new(cost, idle_power).most_pace.recip();
        let mut bounds = [cost.min_speed, cost.max_speed].into_iter();
        let at_bound = bounds.find(|bound| (critical - bound).abs() <= ROUNDING * critical);
        let terms = || cost.terms().iter().filter(|term| term.coefficient > 0.0);
        let derivative = |term: &Term| Term {
            coefficient: term.coefficient * term.exponent,
            exponent: term.exponent - 1.0,
        };
        let (curved, linear): (Vec<Term>, Vec<Term>) = terms()
            .map(derivative)
            .partition(|term| term.exponent > 0.0);
        Self {
            cost: cost.clone(),
            critical: at_bound.unwrap_or(critical),
            linear: linear.iter().map(|term| term.coefficient).sum(),
            curved,
        }
    }

    fn hulls(&self, idle: Level) -> [Hull; 3] {
        let cost = &self.cost;
        let levels = |speeds: &[f64]| -> Vec<Level> {
            let finite = speeds.iter().filter(|speed| speed.is_finite());
            finite.map(|&speed| self.level(speed)).collect()
        };
        // A job that may run as slowly as it likes can stand in for an idle machine.
        let at_rest = |prefers_job: bool| match cost.min_speed {
            0.0 if prefers_job => self.level(0.0),
            _ => idle,
        };
        let draws_more = cost.static_power > idle.power;
        [
            Hull::new(at_rest(!draws_more), &levels(&[self.critical]), 1.0),
            Hull::new(idle, &levels(&[self.critical, cost.max_speed]), 1.0),
            Hull::new(
                at_rest(draws_more),
                &levels(&[cost.min_speed, cost.max_speed]),
                -1.0,
            ),
        ]
    }

    fn level(&self, speed: f64) -> Level {
        let power = self.cost.power_at(speed);
        Level { speed, power }
    }

    /// The allowed speed at which f′ is `marginal`, and its derivative by that.
    fn speed(&self, marginal: f64) -> (f64, f64) {
        let target = (marginal - self.linear).max(0.0);
        let (free_speed, exponent) = Term::solve(&self.curved, target);
        let speed = free_speed.max(self.critical).min(self.cost.max_speed);
        let is_free = speed == free_speed && target > 0.0;
        (
            speed,
            if is_free {
                speed / (exponent * target)
            } else {
                0.0
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draw_that_overflows_costs_nothing_where_energy_is_free() {
        let response = Response::new(&Cost::power_law(1.0, 3.0).with_max_speed(2e150), 0.0);
        assert_eq!(response.profit(0.5, 0.0), 1e150);
    }
}
