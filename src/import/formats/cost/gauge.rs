//! A column of amounts, read in one unit however its cells are written.

use super::header::Named;
use crate::import::error::{Column, ImportError};
use crate::import::text::row::Row;
use crate::import::text::value::{Notation, split_amount};
use crate::units::{Dimension, Unit};

pub struct Gauge<'a> {
    pub column: &'a Column,
    dimensions: &'static [Dimension],
    /// The header's unit, which is that of cells that name none.
    stated: Option<Unit>,
    /// The smallest and the largest unit that cells name.
    met: Option<(Unit, Unit)>,
    /// A unit that is not known, such as `img/s`, which cells may repeat.
    pub other_unit: Option<String>,
}

impl<'a> Gauge<'a> {
    pub fn new(named: &Named<'a>, dimensions: &'static [Dimension]) -> Self {
        Self {
            column: named.column,
            dimensions,
            stated: named.heading.unit_of(dimensions),
            met: None,
            other_unit: named.heading.bracket.clone(),
        }
    }

    /// Learns the unit of a cell, and what it shows of the file's notation.
    pub fn observe(&mut self, row: &Row, notation: &mut Notation) {
        let (number, unit) = split_amount(row.cell(self.column).text);
        if number.is_empty() {
            return;
        }
        notation.observe(number);
        if let Some(unit) = self.known(unit) {
            let (small, large) = self.met.get_or_insert((unit, unit));
            *small = if unit.size < small.size { unit } else { *small };
            *large = if unit.size > large.size { unit } else { *large };
        } else if !unit.is_empty() && self.dimensions == [Dimension::Share] {
            // Throughput comes in any unit at all.
            self.other_unit.get_or_insert_with(|| unit.to_owned());
        }
    }

    /// The unit that [`Self::read`] gives.
    pub fn unit(&self) -> Option<Unit> {
        self.stated.or(self.met.map(|(smallest, _)| smallest))
    }

    /// Whether some cells are converted.
    pub fn is_mixed(&self) -> bool {
        (self.met).is_some_and(|(small, large)| small != large || Some(small) != self.unit())
    }

    pub fn read(&self, row: &Row, notation: &Notation) -> Result<f64, ImportError> {
        row.cell(self.column).read(|text| {
            let amount = self.amount(text, notation)?;
            (amount >= 0.0)
                .then_some(amount)
                .ok_or_else(|| "is below 0".to_owned())
        })
    }

    fn amount(&self, text: &str, notation: &Notation) -> Result<f64, String> {
        let (number, suffix) = split_amount(text);
        if self.dimensions == [Dimension::Time] && !Notation::is_number(text) {
            let seconds = notation.length(text)?.value();
            return Ok(Unit::SECOND.convert(seconds, self.unit().unwrap_or(Unit::SECOND)));
        }
        let amount = notation.number(number)?;
        let is_bare = suffix.is_empty() || Some(suffix) == self.other_unit.as_deref();
        match (self.known(suffix), self.unit()) {
            (Some(own), Some(unit)) if own.dimension == unit.dimension => {
                Ok(own.convert(amount, unit))
            }
            _ if is_bare && self.stated.is_none() && self.is_mixed() => {
                Err("names no unit, and the other cells name several".to_owned())
            }
            _ if is_bare => Ok(amount),
            (_, Some(unit)) => Err(format!("cannot be converted to {}", unit.symbol)),
            (_, None) => Err("is not a number in a known unit, such as MHz or W".to_owned()),
        }
    }

    fn known(&self, text: &str) -> Option<Unit> {
        Unit::named(text).filter(|unit| self.dimensions.contains(&unit.dimension))
    }
}
