//! Rules on single values, and the faults that they find.

use crate::{Fault, Subject};

/// The faults of one subject. A rule between two fields is tried only if each is good by itself.
pub struct Check {
    subject: Subject,
    faults: Vec<Fault>,
}

impl Check {
    pub fn run(subject: Subject, rules: impl FnOnce(&mut Self)) -> Vec<Fault> {
        let faults = Vec::new();
        let mut check = Self { subject, faults };
        rules(&mut check);
        check.faults
    }

    /// Checks the items of a list, and says whether all are good.
    pub fn each<T>(&mut self, list: &str, items: &[T], rules: impl Fn(&mut Self, &T)) -> bool {
        let before = self.faults.len();
        for (position, item) in items.iter().enumerate() {
            let first = self.faults.len();
            if first - before >= Fault::MOST_REPORTED {
                break;
            }
            rules(self, item);
            for fault in &mut self.faults[first..] {
                fault.field = format!("{list}/{position}/{}", fault.field);
            }
        }
        self.faults.len() == before
    }

    pub fn span(&mut self, (from, start): (&str, f64), (to, end): (&str, f64)) -> bool {
        let finite = self.finite(from, start) & self.finite(to, end);
        if finite && end <= start {
            let message = format!("must be later than `{from}` ({start:?}), but is {end:?}");
            return self.fail(to, message);
        }
        finite
    }

    #[inline]
    pub fn above(&mut self, field: &str, value: f64, floor: f64) -> bool {
        if value.is_finite() && value <= floor {
            let message = format!("must be greater than {floor}, but is {value:?}");
            return self.fail(field, message);
        }
        self.finite(field, value)
    }

    #[inline]
    pub fn at_least(&mut self, field: &str, value: f64, floor: f64) -> bool {
        if value.is_finite() && value < floor {
            return self.fail(field, format!("must be at least {floor}, but is {value:?}"));
        }
        self.finite(field, value)
    }

    #[inline]
    pub fn finite(&mut self, field: &str, value: f64) -> bool {
        value.is_finite() || self.fail(field, format!("must be a finite number, but is {value}"))
    }

    pub fn positive_count(&mut self, field: &str, count: usize) {
        if count == 0 {
            self.fail(field, "must be at least 1, but is 0");
        }
    }

    /// Returns `false`, the outcome of the rule that failed.
    #[cold]
    pub fn fail(&mut self, field: &str, message: impl Into<String>) -> bool {
        self.faults.push(Fault::new(self.subject, field, message));
        false
    }
}
