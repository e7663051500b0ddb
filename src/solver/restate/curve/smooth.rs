//! Power laws and their sums.

use super::{Gear, Gears};
use crate::Cost;
use crate::problem::Term;
use crate::solver::tolerance::ROUNDING;

/// With power f, a job picks the speed s at which s·f′(s) − f(s) equals the rent.
#[derive(Debug, Clone)]
pub struct Smooth {
    cost: Cost,
    /// The terms of s·f′(s) − f(s), static power aside. Linear terms of f cancel.
    saving: Vec<Term>,
}

impl Smooth {
    /// Newton's method needs under ten; the bound only guards against overflow.
    const MOST_STEPS: usize = 100;

    pub fn new(cost: &Cost) -> Self {
        let saving = cost.terms().iter().map(|term| Term {
            coefficient: term.coefficient * (term.exponent - 1.0),
            exponent: term.exponent,
        });
        Self {
            cost: cost.clone(),
            saving: saving.filter(|term| term.coefficient > 0.0).collect(),
        }
    }

    pub fn terms(&self) -> usize {
        self.cost.terms().len()
    }

    pub fn pace_and_slope(&self, rent: f64) -> (f64, f64) {
        let target = (rent + self.cost.static_power).max(0.0);
        let (free_speed, exponent) = self.speed_saving(target);
        let speed = self.bounded(free_speed);
        let pace = speed.recip();
        if speed == free_speed {
            (pace, -pace / (exponent * target))
        } else {
            (pace, 0.0)
        }
    }

    pub fn rent(&self, pace: f64) -> f64 {
        let speed = self.bounded(pace.recip());
        self.saving.iter().map(|term| term.at(speed)).sum::<f64>() - self.cost.static_power
    }

    pub fn gears(&self, work: f64, time: f64) -> Gears {
        let wanted = work / time;
        // A speed within rounding of a bound is printed as that bound.
        let speed = [self.cost.min_speed, self.cost.max_speed]
            .into_iter()
            .find(|bound| (wanted - bound).abs() <= ROUNDING * wanted)
            .unwrap_or_else(|| self.bounded(wanted));
        let main = Gear {
            speed,
            power: self.cost.power_at(speed),
            time: if speed == wanted { time } else { work / speed },
        };
        Gears { main, boost: None }
    }

    fn bounded(&self, speed: f64) -> f64 {
        speed.max(self.cost.min_speed).min(self.cost.max_speed)
    }

    /// The speed at which the saving terms sum to `target`, and their mean exponent there.
    fn speed_saving(&self, target: f64) -> (f64, f64) {
        let alone = |term: &Term| (target / term.coefficient).powf(term.exponent.recip());
        if let [term] = &self.saving[..] {
            return (alone(term), term.exponent);
        }
        // The sum is convex on log–log axes, so Newton's method there descends from any
        // speed at which one term alone reaches the target.
        let mut speed = self.saving.iter().map(alone).fold(f64::INFINITY, f64::min);
        let mut exponent = 1.0;
        for _ in 0..Self::MOST_STEPS {
            let (mut total, mut weighted) = (0.0, 0.0);
            for term in &self.saving {
                let value = term.at(speed);
                total += value;
                weighted += value * term.exponent;
            }
            exponent = weighted / total;
            let next = speed * (target / total).powf(exponent.recip());
            if next > 0.0 && next < speed {
                speed = next;
            } else {
                break;
            }
        }
        (speed, exponent)
    }
}
