//! What energy and machine time cost, as step functions of time, and so what a block costs.

use super::gang::{Block, Mode};
use crate::support::Sum;
use crate::tariff::Tariff;

/// A stretch of time with one price of each kind.
#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub end: f64,
    /// c + ν, for a unit of energy.
    pub energy: f64,
    /// λ, for a unit of machine time.
    pub machine: f64,
    /// The integrals of both prices from the end of the first cell to the end of this one.
    integrals: [Sum; 2],
}

/// Cells in time order. The first and the last reach out for ever.
#[derive(Debug, Clone)]
pub struct Rates(Vec<Cell>);

/// Neighbouring cells; never none.
#[derive(Clone, Copy)]
pub struct Cells<'a>(pub &'a [Cell]);

impl Rates {
    /// From the end, the price of energy and that of machine time of one or more cells.
    pub fn new(steps: impl Iterator<Item = (f64, f64, f64)>) -> Self {
        let mut cells: Vec<Cell> = Vec::new();
        for (end, energy, machine) in steps {
            let mut integrals = [Sum::default(); 2];
            if let Some(before) = cells.last() {
                integrals = before.integrals;
                integrals[0].add(energy * (end - before.end));
                integrals[1].add(machine * (end - before.end));
            }
            cells.push(Cell {
                end,
                energy,
                machine,
                integrals,
            });
        }
        cells.dedup_by(|next, kept| {
            let is_same = (next.energy, next.machine) == (kept.energy, kept.machine);
            if is_same {
                *kept = *next;
            }
            is_same
        });
        if let Some(last) = cells.last_mut() {
            last.end = f64::INFINITY;
        }
        Self(cells)
    }

    /// The true prices. Without a tariff energy costs 1, so that the bill is the energy.
    pub fn of(tariff: Option<&Tariff>) -> Self {
        let (edges, prices) = tariff.map_or((&[][..], &[1.0][..]), |t| (t.edges(), t.prices()));
        let ends = edges.iter().copied().chain([f64::INFINITY]);
        Self::new(ends.zip(prices).map(|(end, &price)| (end, price, 0.0)))
    }

    pub fn cells(&self) -> Cells<'_> {
        Cells(&self.0)
    }
}

impl Cell {
    /// What a gang pays for each unit of time here.
    #[inline]
    pub fn rate(&self, draw: f64, width: f64) -> f64 {
        draw * self.energy + width * self.machine
    }
}

impl Cells<'_> {
    /// Those that meet the time from `start` to `end`.
    #[inline]
    pub fn within(self, start: f64, end: f64) -> Self {
        let last = self.0.len() - 1;
        let first = self.0[..last].partition_point(|cell| cell.end <= start);
        // Most times are short, so the search for their end widens from their start.
        let mut reach = 0;
        while first + reach < last && self.0[first + reach].end < end {
            reach = 8 * reach + 8;
        }
        let more = self.0[first..last.min(first + reach)].partition_point(|cell| cell.end < end);
        Self(&self.0[first..=first + more])
    }

    /// What the block adds to the cost of idling. The time by which rounding sets its ends off its
    /// duration counts at the end where that gives less, so no bound is lifted by it.
    pub fn cost(self, block: &Block, width: u32) -> f64 {
        let (cells, width) = (self.within(block.start, block.end), f64::from(width));
        let Mode { duration, draw, .. } = block.mode;
        let [first, .., last] = cells.0 else {
            return duration * cells.0[0].rate(draw, width);
        };
        let lacking = duration - (block.end - block.start);
        let at_ends = [first, last].map(|cell| lacking * cell.rate(draw, width));
        cells.over(block.start, block.end - block.start, draw, width) + at_ends[0].min(at_ends[1])
    }

    /// The cost of `duration` from `start`, which is in the first cell, into the last.
    #[inline]
    pub fn over(self, start: f64, duration: f64, draw: f64, width: f64) -> f64 {
        let (first, count) = (&self.0[0], self.0.len());
        if count == 1 {
            return duration * first.rate(draw, width);
        }
        let (inner, last) = (&self.0[count - 2], &self.0[count - 1]);
        let between = |kind: usize| inner.integrals[kind].since(first.integrals[kind]);
        (first.end - start) * first.rate(draw, width)
            + (draw * between(0) + width * between(1))
            + (duration - (inner.end - start)) * last.rate(draw, width)
    }

    /// What a unit of machine time is worth on average while the block runs.
    pub fn mean_machine_price(self, block: &Block) -> f64 {
        let length = block.end - block.start;
        let worth = self
            .within(block.start, block.end)
            .over(block.start, length, 0.0, 1.0);
        (worth / length).max(0.0)
    }

    /// The largest price of energy, taken as positive, and the largest of machine time.
    pub fn steepest(self) -> (f64, f64) {
        (self.0.iter()).fold((0.0, 0.0), |(energy, machine), cell| {
            (cell.energy.abs().max(energy), cell.machine.max(machine))
        })
    }
}
