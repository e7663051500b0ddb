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
    pub(crate) formula: Formula,
    pub(crate) static_power: f64,
    pub(crate) min_speed: f64,
    /// Infinite where there is no limit.
    pub(crate) max_speed: f64,
}

#[derive(Debug, Clone, PartialEq, PartialOrd)]
pub(crate) enum Formula {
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
        Self::of(Formula::PowerLaw(Term {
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
        Self::of(Formula::Polynomial(terms.collect()))
    }

    /// The only speeds on offer, as `(speed, power)`, in any order and convex or not.
    pub fn table(levels: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let levels = levels
            .into_iter()
            .map(|(speed, power)| Level { speed, power });
        Self::of(Formula::Table(levels.collect()))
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

    fn of(formula: Formula) -> Self {
        Self {
            formula,
            static_power: 0.0,
            min_speed: 0.0,
            max_speed: f64::INFINITY,
        }
    }

    /// An order on valid costs, by their values alone.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let numbers = |cost: &Self| (cost.static_power, cost.min_speed, cost.max_speed);
        (&self.formula, numbers(self))
            .partial_cmp(&(&other.formula, numbers(other)))
            .unwrap_or(Ordering::Equal)
    }

    /// The terms of a continuous curve; none for a table.
    pub(crate) fn terms(&self) -> &[Term] {
        match &self.formula {
            Formula::PowerLaw(term) => std::slice::from_ref(term),
            Formula::Polynomial(terms) => terms,
            Formula::Table(_) => &[],
        }
    }

    /// The table levels a job may run at, slowest first, with static power added and the
    /// cheapest of equal speeds; none for a continuous curve.
    pub(crate) fn usable_levels(&self) -> Vec<Level> {
        let Formula::Table(given) = &self.formula else {
            return Vec::new();
        };
        let mut levels = Vec::with_capacity(given.len());
        levels.extend(given.iter().filter_map(|&level| self.usable(level)));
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

    /// The draw at a speed that the cost [allows](Self::allows), on a curve or in a table.
    pub(crate) fn level_at(&self, speed: f64) -> Level {
        let listed = self
            .usable_levels()
            .into_iter()
            .find(|level| level.speed == speed);
        listed.unwrap_or_else(|| Level {
            speed,
            power: self.power_at(speed),
        })
    }

    /// The highest speed allowed, and the draw there; `None` where there is no limit.
    pub(crate) fn top_level(&self) -> Option<Level> {
        let Formula::Table(given) = &self.formula else {
            let speed = Some(self.max_speed).filter(|speed| speed.is_finite())?;
            let power = self.power_at(speed);
            return Some(Level { speed, power });
        };
        let levels = given.iter().filter_map(|&level| self.usable(level));
        levels.max_by(|a, b| (a.speed.total_cmp(&b.speed)).then(b.power.total_cmp(&a.power)))
    }

    /// The highest speed allowed; infinite where there is none.
    pub(crate) fn top_speed(&self) -> f64 {
        self.top_level().map_or(f64::INFINITY, |level| level.speed)
    }

    /// Whether a job may run at `speed`.
    pub(crate) fn allows(&self, speed: f64) -> bool {
        let is_listed = match &self.formula {
            Formula::Table(given) => given.iter().any(|level| level.speed == speed),
            _ => speed > 0.0,
        };
        is_listed && (self.min_speed..=self.max_speed).contains(&speed)
    }

    /// A listed level with static power added, if it is within the speed bounds.
    fn usable(&self, Level { speed, power }: Level) -> Option<Level> {
        let power = power + self.static_power;
        let is_usable = (self.min_speed..=self.max_speed).contains(&speed);
        is_usable.then_some(Level { speed, power })
    }
}

impl Term {
    /// The speed at which `terms`, all rising, sum to `target`, and their mean exponent there.
    pub(crate) fn solve(terms: &[Self], target: f64) -> (f64, f64) {
        /// Newton's method needs under ten; the bound only guards against overflow.
        const MOST_STEPS: usize = 100;
        let alone = |term: &Self| (target / term.coefficient).powf(term.exponent.recip());
        if let [term] = terms {
            return (alone(term), term.exponent);
        }
        // The sum is convex on log–log axes, so Newton's method there descends from any
        // speed at which one term alone reaches the target.
        let mut speed = terms.iter().map(alone).fold(f64::INFINITY, f64::min);
        let mut exponent = 1.0;
        for _ in 0..MOST_STEPS {
            let (mut total, mut weighted) = (0.0, 0.0);
            for term in terms {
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
