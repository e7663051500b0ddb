//! The rules on energy prices and power caps.

use super::check::Check;
use crate::problem::{Problem, Step};

impl Check {
    pub fn energy_prices(&mut self, steps: &[Step], problem: &Problem) {
        let good = self.each("energy_prices", steps, |check, step| {
            check.span(("start", step.start), ("end", step.end));
            check.finite("price", step.value);
        });
        if !good {
            return;
        }
        let mut in_order: Vec<(usize, &Step)> = steps.iter().enumerate().collect();
        in_order.sort_by(|a, b| a.1.start.total_cmp(&b.1.start));
        self.no_overlap(&in_order);
        let (first, last) = problem.horizon();
        if !(first.is_finite() && last.is_finite()) {
            return;
        }
        match (problem.now, in_order.last()) {
            (None, _) => {
                let rule =
                    || format!("the first release ({first:?}) to the last deadline ({last:?})");
                self.no_hole(&in_order, (first, last), rule);
            }
            // Past the last step their mean holds.
            (Some(now), Some((_, step))) => {
                let rule = || format!("all the time from `now` ({now:?}) until the last one ends");
                self.no_hole(&in_order, (now, step.end), rule);
            }
            (Some(_), None) => _ = self.fail("energy_prices", "must hold at least one step"),
        }
    }

    pub fn power_caps(&mut self, caps: &[Step], preemption: bool) {
        self.each("power_caps", caps, |check, cap| {
            check.span(("start", cap.start), ("end", cap.end));
            check.at_least("power", cap.value, 0.0);
        });
        if preemption && !caps.is_empty() {
            let message =
                "can only be kept by a plan without preemption; set `preemption` to false";
            self.fail("power_caps", message);
        }
    }

    /// Names the first overlap.
    fn no_overlap(&mut self, in_order: &[(usize, &Step)]) {
        let mut pairs = in_order.array_windows();
        if let Some([(earlier, a), (later, b)]) = pairs.find(|[a, b]| b.1.start < a.1.end) {
            let (from, to) = (b.start, a.end.min(b.end));
            let message = format!(
                "overlaps step {earlier} from {from:?} to {to:?}; each moment has one price"
            );
            self.fail(&format!("energy_prices/{later}/start"), message);
        }
    }

    /// Names the first hole.
    fn no_hole(
        &mut self,
        in_order: &[(usize, &Step)],
        (first, last): (f64, f64),
        rule: impl FnOnce() -> String,
    ) {
        let (mut covered, mut resumes) = (first, last);
        for (_, step) in in_order {
            if step.start > covered {
                resumes = step.start.min(last);
                break;
            }
            covered = covered.max(step.end);
        }
        if covered < last {
            let message = format!(
                "has no price from {covered:?} to {resumes:?}; the steps must cover {}",
                rule()
            );
            self.fail("energy_prices", message);
        }
    }
}
