use std::cmp::Ordering;

/// Names a cost function within one [`Problem`](crate::Problem).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct CostId(pub(crate) usize);

impl CostId {
    /// The cost function of the jobs that name none.
    pub const DEFAULT: Self = Self(0);
}

/// The power that a machine draws while it runs a job, as a function of speed.
#[derive(Debug, Clone, PartialEq)]
pub struct Cost {
    pub(crate) curve: Curve,
    pub(crate) static_power: f64,
    pub(crate) min_speed: f64,
    /// Infinite where there is no limit.
    pub(crate) max_speed: f64,
}

#[derive(Debug, Clone, PartialEq, PartialOrd)]
pub(crate) enum Curve {
    PowerLaw(Term),
    Polynomial(Vec<Term>),
    /// As given: in any order, with repeats, and regardless of the speed bounds.
    Table(Vec<Level>),
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Term {
    pub coefficient: f64,
    pub exponent: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Level {
    pub speed: f64,
    pub power: f64,
}

impl Cost {
    /// Power = `coefficient` · speed ^ `exponent`.
    pub fn power_law(coefficient: f64, exponent: f64) -> Self {
        Self::of(Curve::PowerLaw(Term {
            coefficient,
            exponent,
        }))
    }

    /// The sum of power laws given as `(coefficient, exponent)`.
    pub fn polynomial(terms: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let terms = terms.into_iter().map(|(coefficient, exponent)| Term {
            coefficient,
            exponent,
        });
        Self::of(Curve::Polynomial(terms.collect()))
    }

    /// The only speeds on offer, as `(speed, power)`, in any order and convex or not.
    pub fn table(levels: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let levels = levels
            .into_iter()
            .map(|(speed, power)| Level { speed, power });
        Self::of(Curve::Table(levels.collect()))
    }

    /// Adds a draw that does not depend on speed, paid while the job runs.
    #[must_use]
    pub fn with_static_power(self, static_power: f64) -> Self {
        Self {
            static_power,
            ..self
        }
    }

    /// Forbids speeds below `min_speed`.
    #[must_use]
    pub fn with_min_speed(self, min_speed: f64) -> Self {
        Self { min_speed, ..self }
    }

    /// Forbids speeds above `max_speed`.
    #[must_use]
    pub fn with_max_speed(self, max_speed: f64) -> Self {
        Self { max_speed, ..self }
    }

    fn of(curve: Curve) -> Self {
        Self {
            curve,
            static_power: 0.0,
            min_speed: 0.0,
            max_speed: f64::INFINITY,
        }
    }

    /// An order on valid costs, by their values alone.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let numbers = |cost: &Self| (cost.static_power, cost.min_speed, cost.max_speed);
        (&self.curve, numbers(self))
            .partial_cmp(&(&other.curve, numbers(other)))
            .unwrap_or(Ordering::Equal)
    }

    /// The terms of a continuous curve; none for a table.
    pub(crate) fn terms(&self) -> &[Term] {
        match &self.curve {
            Curve::PowerLaw(term) => std::slice::from_ref(term),
            Curve::Polynomial(terms) => terms,
            Curve::Table(_) => &[],
        }
    }

    /// The table levels a job may run at, slowest first, with static power added and the
    /// cheapest of equal speeds; none for a continuous curve.
    pub(crate) fn usable_levels(&self) -> Vec<Level> {
        let Curve::Table(given) = &self.curve else {
            return Vec::new();
        };
        let mut levels: Vec<Level> = given
            .iter()
            .filter(|level| (self.min_speed..=self.max_speed).contains(&level.speed))
            .map(|level| Level {
                speed: level.speed,
                power: level.power + self.static_power,
            })
            .collect();
        levels.sort_by(|a, b| {
            a.speed
                .total_cmp(&b.speed)
                .then(a.power.total_cmp(&b.power))
        });
        levels.dedup_by_key(|level| level.speed);
        levels
    }

    /// The draw at `speed` on a continuous curve; for a table see [`Self::usable_levels`].
    pub(crate) fn power_at(&self, speed: f64) -> f64 {
        let terms = self.terms().iter();
        self.static_power + terms.map(|term| term.at(speed)).sum::<f64>()
    }

    /// The highest speed allowed; infinite where there is none.
    pub(crate) fn top_speed(&self) -> f64 {
        let fastest = self.usable_levels().pop();
        fastest.map_or(self.max_speed, |level| level.speed)
    }
}

impl Term {
    pub(crate) fn at(self, speed: f64) -> f64 {
        let power = match self.exponent {
            // Zero times an overflowing power would be NaN.
            _ if self.coefficient == 0.0 => 0.0,
            // The usual exponents, at a tenth of the price of `powf`.
            2.0 => speed * speed,
            3.0 => speed * speed * speed,
            exponent => speed.powf(exponent),
        };
        self.coefficient * power
    }
}
