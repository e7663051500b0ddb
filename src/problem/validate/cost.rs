//! The rules on a cost function.

use super::check::Check;
use crate::problem::{Cost, Formula, Level, Term};

impl Check {
    pub fn cost(&mut self, cost: &Cost) {
        self.at_least("static_power", cost.static_power, 0.0);
        let bounds = self.speed_bounds(cost);
        match &cost.formula {
            Formula::PowerLaw(term) => {
                self.above("coefficient", term.coefficient, 0.0);
                self.above("exponent", term.exponent, 1.0);
            }
            Formula::Polynomial(terms) => self.polynomial(terms),
            Formula::Table(levels) => {
                let allowed =
                    |level: &Level| (cost.min_speed..=cost.max_speed).contains(&level.speed);
                if self.table(levels) && bounds && !levels.iter().any(allowed) {
                    self.bounds_exclude_all(cost, levels);
                }
            }
        }
    }

    fn speed_bounds(&mut self, cost: &Cost) -> bool {
        let (min, max) = (cost.min_speed, cost.max_speed);
        let good = self.at_least("min_speed", min, 0.0)
            & (max == f64::INFINITY || self.above("max_speed", max, 0.0));
        if good && min > max {
            let message = format!("must be at least `min_speed` ({min:?}), but is {max:?}");
            return self.fail("max_speed", message);
        }
        good
    }

    fn polynomial(&mut self, terms: &[Term]) {
        let good = self.each("terms", terms, |check, term| {
            check.at_least("coefficient", term.coefficient, 0.0);
            check.at_least("exponent", term.exponent, 1.0);
        });
        let curved = |term: &Term| term.coefficient > 0.0 && term.exponent > 1.0;
        if good && !terms.iter().any(curved) {
            let message = "must hold a term with a positive coefficient and an exponent above 1";
            self.fail("terms", message);
        }
    }

    fn table(&mut self, levels: &[Level]) -> bool {
        if levels.is_empty() {
            return self.fail("levels", "must hold at least one level");
        }
        self.each("levels", levels, |check, level| {
            check.above("speed", level.speed, 0.0);
            check.at_least("power", level.power, 0.0);
        })
    }

    fn bounds_exclude_all(&mut self, cost: &Cost, levels: &[Level]) {
        let speeds = levels.iter().map(|level| level.speed);
        let slowest = speeds.clone().fold(f64::INFINITY, f64::min);
        let fastest = speeds.fold(0.0, f64::max);
        let field = if cost.max_speed < slowest {
            "max_speed"
        } else {
            "min_speed"
        };
        let message = format!(
            "leaves no level between `min_speed` and `max_speed`; \
             the table's speeds run from {slowest:?} to {fastest:?}"
        );
        self.fail(field, message);
    }
}
