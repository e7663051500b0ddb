//! The rules on energy prices and power caps.

use super::check::Check;
use crate::problem::Step;

impl Check {
    pub fn energy_prices(&mut self, steps: &[Step], horizon: (f64, f64)) {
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
        if horizon.0.is_finite() && horizon.1.is_finite() {
            self.no_hole(&in_order, horizon);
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
    fn no_hole(&mut self, in_order: &[(usize, &Step)], (first, last): (f64, f64)) {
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
                "has no price from {covered:?} to {resumes:?}; the steps must cover the first \
                 release ({first:?}) to the last deadline ({last:?})"
            );
            self.fail("energy_prices", message);
        }
    }
}
