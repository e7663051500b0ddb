//! What the gangs would take at some shadow prices, if each were alone, and what that proves.

use std::ops::Range;
use std::sync::Arc;

use super::grid::{Pair, ShadowGrid};
use crate::solver::answer::bound::Bound;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block, Gang};
use crate::solver::batch::model::rates::{Cells, Rates};
use crate::solver::batch::room::Room;
use crate::solver::batch::room::cheapest::{self, Manner};
use crate::solver::batch::search::stretch::side_by_side;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, Sum};
use crate::{Error, Stop};

/// A gang chooses again at every second turn, which damps the prices. The smallest gangs, which
/// together have [`SLIGHT_SHARE`] of the machine time, are most of the work and choose less often.
const PERIOD: usize = 2;
const SLIGHT_PERIOD: usize = 32;
const SLIGHT_SHARE: f64 = 0.03;

/// The gangs that choose are cut into this many pieces for the threads, each of at least as many.
const PIECES: usize = 16;

pub struct GangDemand<'a> {
    gangs: &'a [Gang<'a>],
    pub grid: Arc<ShadowGrid>,
    /// By gang: the cells of its window, and its cheapest block.
    windows: Vec<Range<usize>>,
    choices: Vec<Option<Block>>,
    /// By cell: how the rate of use changes at its start, and the use that falls short of that.
    changes: Vec<Pair>,
    shortfalls: Vec<Pair>,
    /// The gangs that are not slight, and those that are.
    classes: [Vec<usize>; 2],
    pub steps: u64,
}

impl<'a> GangDemand<'a> {
    pub fn new(gangs: &'a [Gang<'a>], grid: Arc<ShadowGrid>) -> Self {
        let least_area = least_area_that_matters(gangs);
        let (others, slight) = (0..gangs.len()).partition(|&gang| gangs[gang].area() >= least_area);
        Self {
            gangs,
            windows: gangs.iter().map(|gang| grid.window(gang)).collect(),
            choices: vec![None; gangs.len()],
            changes: vec![[0.0; 2]; grid.0.len() + 1],
            shortfalls: vec![[0.0; 2]; grid.0.len()],
            classes: [others, slight],
            grid,
            steps: 0,
        }
    }

    /// Has all gangs choose, and returns the bound that `prices` prove if they have tables.
    pub fn settle(&mut self, prices: &[Pair], stop: &Stop) -> Result<Bound, Error> {
        let rates = self.grid.rates(prices.iter().copied());
        let all: Vec<usize> = (0..self.gangs.len()).collect();
        self.choose(&all, &rates, stop)?;
        Ok(self.bound(prices, &rates))
    }

    /// Has the gangs choose whose turn it is.
    pub fn follow(&mut self, prices: &[Pair], turn: usize, stop: &Stop) -> Result<(), Error> {
        let mut due = Vec::new();
        for (class, period) in self.classes.iter().zip([PERIOD, SLIGHT_PERIOD]) {
            due.extend(class.iter().skip(turn % period).step_by(period));
        }
        self.choose(&due, &self.grid.rates(prices.iter().copied()), stop)
    }

    /// By cell, the mean machines and draw of the chosen blocks.
    pub fn uses(&self) -> impl Iterator<Item = Pair> {
        let cells = self.grid.0.iter().zip(&self.changes).zip(&self.shortfalls);
        cells.scan([0.0; 2], |rates, ((cell, changes), shortfalls)| {
            *rates = [0, 1].map(|kind| rates[kind] + changes[kind]);
            Some([0, 1].map(|kind| rates[kind] - shortfalls[kind] / (cell.end - cell.start)))
        })
    }

    fn choose(&mut self, gangs: &[usize], rates: &Rates, stop: &Stop) -> Result<(), Error> {
        let pieces: Vec<&[usize]> = gangs
            .chunks(gangs.len().div_ceil(PIECES).max(PIECES))
            .collect();
        let outcomes = side_by_side(&pieces, 1000 * gangs.len() as u64, |piece| {
            let (mut choices, mut meter) = (Vec::with_capacity(piece.len()), Meter::new(stop));
            for &gang in *piece {
                choices.push(self.choice(gang, rates.cells(), &mut meter)?);
            }
            Ok((choices, meter.steps()))
        })?;
        self.steps += 8 * self.grid.0.len() as u64;
        for (piece, (choices, steps)) in pieces.into_iter().zip(outcomes) {
            self.steps += steps;
            for (&gang, new) in piece.iter().zip(choices) {
                let old = std::mem::replace(&mut self.choices[gang], new);
                if old != new {
                    self.count(gang, old, -1.0);
                    self.count(gang, new, 1.0);
                }
            }
        }
        stop.check()
    }

    fn choice(&self, gang: usize, cells: Cells, meter: &mut Meter) -> Result<Option<Block>, Error> {
        let (own, mut steps) = (&self.gangs[gang], 24);
        let manner = Manner {
            // Where prices are flat, all would else crowd to the start of their windows.
            is_late: gang % 4 >= 2,
            // On a curve the choice only guides the search.
            is_thorough: matches!(own.speeds, AllowedSpeeds::Levels(_)),
        };
        let choice = cheapest::block(own, &[Room::whole(own)], cells, manner, &mut steps);
        meter.spend(steps).map(|()| choice)
    }

    /// Adds a block to what is used (`sign` 1) or takes it off (−1).
    fn count(&mut self, gang: usize, block: Option<Block>, sign: f64) {
        let Some(block) = block else {
            return;
        };
        let cells = self
            .grid
            .meeting(block.start, block.end, self.windows[gang].clone());
        let (first, last) = (cells.start, cells.end - 1);
        let load = [f64::from(self.gangs[gang].width), block.mode.draw];
        for (kind, load) in load.map(|load| sign * load).into_iter().enumerate() {
            self.changes[first][kind] += load;
            self.changes[last + 1][kind] -= load;
            self.shortfalls[first][kind] += load * (block.start - self.grid.0[first].start);
            self.shortfalls[last][kind] += load * (self.grid.0[last].end - block.end);
        }
        self.steps += 16;
    }

    /// Minus infinity if a gang has no choice, which only overflow causes.
    fn bound(&self, prices: &[Pair], rates: &Rates) -> Bound {
        let mut terms = Vec::with_capacity(self.gangs.len() + 2 * prices.len());
        for (gang, choice) in self.gangs.iter().zip(&self.choices) {
            let paid = choice.map(|block| rates.cells().cost(&block, gang.width));
            terms.push(paid.unwrap_or(f64::NEG_INFINITY));
        }
        for (cell, &[machine, power]) in self.grid.0.iter().zip(prices) {
            let length = cell.end - cell.start;
            terms.push(-machine * cell.machines * length);
            // Without a cap the headroom is infinite, and has no price.
            if power > 0.0 {
                terms.push(-power * cell.headroom * length);
            }
        }
        bound_of(terms.into_iter())
    }

    /// The size of each kind of price: what the gangs pay for a unit of machine time and of energy.
    pub fn scale(&self) -> Pair {
        let (mut paid, mut time, mut energy) = (0.0, 0.0, 0.0);
        for (gang, choice) in self.choices.iter().enumerate() {
            let Some(Block { start, end, mode }) = *choice else {
                continue;
            };
            let cells = &self.grid.0[self.grid.meeting(start, end, self.windows[gang].clone())];
            let window = &self.grid.0[self.windows[gang].clone()];
            let prices = cells.iter().chain(window).map(|cell| cell.price.abs());
            let price = prices.sum::<f64>() / (cells.len() + window.len()) as f64;
            paid += price * mode.draw.abs() * mode.duration;
            time += f64::from(self.gangs[gang].width) * mode.duration;
            energy += mode.draw.abs() * mode.duration;
        }
        [paid / time, paid / energy].map(|scale| if scale.is_finite() { scale } else { 0.0 })
    }
}

/// The smaller gangs together have at most [`SLIGHT_SHARE`] of the machine time.
fn least_area_that_matters(gangs: &[Gang]) -> f64 {
    let mut areas: Vec<f64> = gangs.iter().map(Gang::area).collect();
    areas.sort_unstable_by(f64::total_cmp);
    let mut left = SLIGHT_SHARE * areas.iter().sum::<f64>();
    for area in areas {
        left -= area;
        if left < 0.0 {
            return area;
        }
    }
    0.0
}

/// The sum of `terms`, with what rounding may add to it.
pub fn bound_of(terms: impl Iterator<Item = f64>) -> Bound {
    let (mut value, mut size) = (Sum::default(), 0.0);
    for term in terms {
        value.add(term);
        size += term.abs();
    }
    let (value, rounding) = (value.value(), NEGLIGIBLE * size);
    Bound { value, rounding }
}
