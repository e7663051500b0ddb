//! Power laws and their sums.

use super::{SpeedMix, TimeAtSpeed};
use crate::Cost;
use crate::problem::Term;
use crate::solver::tolerance::ROUNDING;

/// With the paper's f(s), the power at speed s, a job picks the speed s at which s·f′(s) − f(s) equals the rent.
#[derive(Debug, Clone)]
pub struct Smooth {
    cost: Cost,
    /// The terms of s·f′(s) − f(s), static power aside. Linear terms of f cancel.
    saving: Terms,
}

/// One term is kept in place, which spares a cache miss where each job has its own curve.
#[derive(Debug, Clone)]
enum Terms {
    One(Term),
    Many(Vec<Term>),
}

impl Smooth {
    pub fn new(cost: &Cost) -> Self {
        let saving = cost.terms().iter().map(|term| Term {
            coefficient: term.coefficient * (term.exponent - 1.0),
            exponent: term.exponent,
        });
        let saving = saving.filter(|term| term.coefficient > 0.0);
        let saving = match saving.clone().next() {
            Some(only) if cost.terms().len() == 1 => Terms::One(only),
            _ => Terms::Many(saving.collect()),
        };
        let cost = cost.clone();
        Self { cost, saving }
    }

    fn saving(&self) -> &[Term] {
        match &self.saving {
            Terms::One(term) => std::slice::from_ref(term),
            Terms::Many(terms) => terms,
        }
    }

    pub fn terms(&self) -> usize {
        self.cost.terms().len()
    }

    pub fn pace_and_slope(&self, rent: f64) -> (f64, f64) {
        let target = (rent + self.cost.static_power).max(0.0);
        let (free_speed, exponent) = Term::solve(self.saving(), target);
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
        self.saving().iter().map(|term| term.at(speed)).sum::<f64>() - self.cost.static_power
    }

    pub fn speeds(&self, work: f64, time: f64) -> SpeedMix {
        let wanted = work / time;
        // A speed within rounding of a bound is printed as that bound.
        let speed = [self.cost.min_speed, self.cost.max_speed]
            .into_iter()
            .find(|bound| (wanted - bound).abs() <= ROUNDING * wanted)
            .unwrap_or_else(|| self.bounded(wanted));
        let main = TimeAtSpeed {
            speed,
            power: self.cost.power_at(speed),
            time: if speed == wanted { time } else { work / speed },
        };
        SpeedMix { main, boost: None }
    }

    fn bounded(&self, speed: f64) -> f64 {
        speed.max(self.cost.min_speed).min(self.cost.max_speed)
    }
}
