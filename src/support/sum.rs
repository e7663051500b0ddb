/// A running sum that keeps its rounding error (Knuth's two-sum), so that a small term
/// survives beside large ones.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sum {
    rounded: f64,
    error: f64,
}

impl Sum {
    pub fn add(&mut self, term: f64) {
        let rounded = self.rounded + term;
        let absorbed = rounded - self.rounded;
        self.error += (self.rounded - (rounded - absorbed)) + (term - absorbed);
        self.rounded = rounded;
    }

    pub fn value(self) -> f64 {
        if self.rounded.is_finite() {
            self.rounded + self.error
        } else {
            self.rounded
        }
    }

    /// What was added after the sum stood at `earlier`.
    pub fn since(self, earlier: Self) -> f64 {
        (self.rounded - earlier.rounded) + (self.error - earlier.error)
    }
}

pub fn sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let mut total = Sum::default();
    terms.into_iter().for_each(|term| total.add(term));
    total.value()
}
