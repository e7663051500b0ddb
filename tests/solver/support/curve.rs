//! A cost function as open data.

use serde_json::{Value, json};
use slackwatt::Cost;

/// Either `terms` or `levels` is empty.
#[derive(Debug, Clone)]
pub struct Curve {
    /// `(coefficient, exponent)`
    pub terms: Vec<(f64, f64)>,
    /// `(speed, power)`
    pub levels: Vec<(f64, f64)>,
    pub static_power: f64,
    pub min_speed: f64,
    pub max_speed: f64,
}

impl Curve {
    pub fn polynomial(terms: &[(f64, f64)]) -> Self {
        Self {
            terms: terms.to_vec(),
            levels: Vec::new(),
            static_power: 0.0,
            min_speed: 0.0,
            max_speed: f64::INFINITY,
        }
    }

    pub fn power_law(coefficient: f64, exponent: f64) -> Self {
        Self::polynomial(&[(coefficient, exponent)])
    }

    pub fn cubic() -> Self {
        Self::power_law(1.0, 3.0)
    }

    pub fn table(levels: &[(f64, f64)]) -> Self {
        Self {
            levels: levels.to_vec(),
            ..Self::polynomial(&[])
        }
    }

    pub fn at_most(self, max_speed: f64) -> Self {
        Self { max_speed, ..self }
    }

    pub fn is_table(&self) -> bool {
        !self.levels.is_empty()
    }

    /// The listed speeds within the bounds.
    pub fn speeds(&self) -> impl Iterator<Item = f64> {
        let listed = self.levels.iter().map(|level| level.0);
        listed.filter(|speed| (self.min_speed..=self.max_speed).contains(speed))
    }

    /// Infinite at a speed that a table does not list.
    pub fn power(&self, speed: f64) -> f64 {
        let dynamic = if self.is_table() {
            let listed = self.levels.iter().filter(|level| level.0 == speed);
            listed.map(|level| level.1).fold(f64::INFINITY, f64::min)
        } else {
            self.terms.iter().map(|(a, e)| a * speed.powf(*e)).sum()
        };
        self.static_power + dynamic
    }

    pub fn cost(&self) -> Cost {
        let cost = match self.terms[..] {
            [] => Cost::table(self.levels.clone()),
            [(coefficient, exponent)] => Cost::power_law(coefficient, exponent),
            _ => Cost::polynomial(self.terms.clone()),
        };
        cost.with_static_power(self.static_power)
            .with_min_speed(self.min_speed)
            .with_max_speed(self.max_speed)
    }

    pub fn json(&self) -> Value {
        let term = |&(a, e): &(f64, f64)| json!({"coefficient": a, "exponent": e});
        let level = |&(speed, power): &(f64, f64)| json!({"speed": speed, "power": power});
        let mut cost = match self.terms[..] {
            [] => json!({"type": "table", "levels": Vec::from_iter(self.levels.iter().map(level))}),
            [(a, e)] => json!({"type": "power_law", "coefficient": a, "exponent": e}),
            _ => {
                json!({"type": "polynomial", "terms": Vec::from_iter(self.terms.iter().map(term))})
            }
        };
        let extras = [
            ("static_power", self.static_power),
            ("min_speed", self.min_speed),
            ("max_speed", self.max_speed),
        ];
        for (field, value) in extras.into_iter().filter(|(_, value)| value.is_normal()) {
            cost[field] = value.into();
        }
        cost
    }
}
