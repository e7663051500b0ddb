//! One line, with its cells taken to stand under the header as they come.

use std::cmp::Ordering;

use super::pattern::Match;
use super::split::split;
use crate::import::formats::jobs::sacct::field::Field;
use crate::import::formats::jobs::sacct::header::{Header, unquoted};
use crate::import::formats::jobs::sacct::record::by_field;
use crate::import::formats::jobs::sacct::shape::{Gaps, Shape};

pub struct Line<'a> {
    pub text: &'a str,
    header: &'a Header,
    cells: Vec<&'a str>,
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str, header: &'a Header, delimiter: &str) -> Self {
        let cells = split(text, delimiter, header.kinds.len());
        Self {
            text,
            header,
            cells,
        }
    }

    pub fn as_row(&self) -> Match<'a> {
        Match {
            cells: by_field(self.header, &self.cells),
            end: self.text.len(),
            is_ambiguous: false,
        }
    }

    /// Whether it has a cell for each column, and each fits.
    pub fn lines_up(&self, gaps: Gaps) -> bool {
        self.width().is_eq() && self.shaped().all(|(shape, cell)| gaps.allow(shape, cell))
    }

    /// A text that goes on with a delimiter leaves the first cell empty.
    pub fn opens_well(&self) -> bool {
        let first = self.shaped().next();
        first.is_some_and(|(shape, cell)| Gaps::AsSlurmLeaves.allow(shape, cell))
    }

    pub fn has_id(&self) -> bool {
        self.in_place().any(|(shape, _)| shape == Shape::Id)
    }

    pub fn times(&self) -> impl Iterator<Item = &'a str> {
        let times = self.in_place().filter(|&(shape, _)| shape == Shape::Time);
        times.map(|(_, cell)| cell)
    }

    /// Whether more cells are in their place than chance would have it: an id in a line of the
    /// right width, a time and any other telling cell, or three such cells.
    pub fn seems_a_row(&self) -> bool {
        let weights = self.in_place().map(|(shape, _)| match shape {
            Shape::Time => 2,
            Shape::Id if self.width().is_eq() => 3,
            shape => usize::from(shape.is_telling()),
        });
        weights.sum::<usize>() >= 3
    }

    /// Whether the cells that are read are surely under their names. A step's do not matter.
    pub fn is_complete(&self) -> bool {
        let shapes = || self.header.kinds.iter().map(|&(_, shape)| shape);
        let is_all_read_before = |column| !shapes().skip(column).any(Shape::is_telling);
        match self.width() {
            Ordering::Equal => true,
            Ordering::Greater => {
                (shapes().position(|shape| shape == Shape::Text)).is_some_and(is_all_read_before)
            }
            Ordering::Less => {
                let is_step = self.as_row().cells[Field::JobId as usize].contains('.');
                (is_step || is_all_read_before(self.cells.len() - 1))
                    && self.shaped().all(|(shape, cell)| shape.fits(cell))
            }
        }
    }

    /// How its number of cells compares with the header's.
    fn width(&self) -> Ordering {
        self.cells.len().cmp(&self.header.kinds.len())
    }

    fn shaped(&self) -> impl Iterator<Item = (Shape, &'a str)> {
        let shapes = self.header.kinds.iter().map(|&(_, shape)| shape);
        shapes.zip(self.cells.iter().map(|cell| unquoted(cell)))
    }

    fn in_place(&self) -> impl Iterator<Item = (Shape, &'a str)> {
        (self.shaped()).filter(|(shape, cell)| !cell.is_empty() && shape.fits(cell))
    }
}
