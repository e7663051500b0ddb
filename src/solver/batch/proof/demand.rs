//! What the gangs would take at some shadow prices, if each were alone, and what that proves.

use std::ops::Range;

use super::grid::{Pair, ShadowGrid};
use crate::solver::answer::bound::Bound;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block, Gang};
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::room::Room;
use crate::solver::batch::room::cheapest::{self, Manner};
use crate::solver::batch::search::stretch::side_by_side;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, Sum};
use crate::{Error, Stop};

/// Gangs choose again at every so many turns: all but the smallest, which together have
/// [`SLIGHT_SHARE`] of the machine time, and those.
const PERIOD: usize = 2;
const SLIGHT_PERIOD: usize = 16;
const SLIGHT_SHARE: f64 = 0.03;

pub struct GangDemand<'a> {
    gangs: &'a [Gang<'a>],
    pub grid: &'a ShadowGrid,
    stop: &'a Stop,
    /// By gang: the tracts of its window, and its cheapest block with what that cost.
    windows: Vec<Range<usize>>,
    choices: Vec<Option<(Block, f64)>>,
    /// By tract: how the rate of use changes at its start, and the use that falls short of that.
    changes: Vec<Pair>,
    shortfalls: Vec<Pair>,
    /// The gangs that are not slight, and those that are.
    classes: [Vec<usize>; 2],
    pub steps: u64,
}

impl<'a> GangDemand<'a> {
    pub fn new(gangs: &'a [Gang<'a>], grid: &'a ShadowGrid, stop: &'a Stop) -> Self {
        let mut areas: Vec<f64> = gangs.iter().map(Gang::area).collect();
        areas.sort_by(f64::total_cmp);
        let mut left = SLIGHT_SHARE * areas.iter().sum::<f64>();
        let least = areas.into_iter().find(|area| {
            left -= area;
            left < 0.0
        });
        let (others, slight) =
            (0..gangs.len()).partition(|&gang| Some(gangs[gang].area()) >= least);
        Self {
            gangs,
            grid,
            stop,
            windows: gangs.iter().map(|gang| grid.window(gang)).collect(),
            choices: vec![None; gangs.len()],
            changes: vec![[0.0; 2]; grid.0.len() + 1],
            shortfalls: vec![[0.0; 2]; grid.0.len()],
            classes: [others, slight],
            steps: 0,
        }
    }

    /// Has all gangs choose, and returns the bound that `prices` prove if they have tables.
    pub fn settle(&mut self, prices: &[Pair]) -> Result<Bound, Error> {
        self.choose(&(0..self.gangs.len()).collect::<Vec<_>>(), prices)?;
        Ok(self.bound(prices))
    }

    /// Has the gangs choose whose turn it is. That not all move at once also damps the prices.
    pub fn follow(&mut self, prices: &[Pair], turn: usize) -> Result<(), Error> {
        let classes = self.classes.iter().zip([PERIOD, SLIGHT_PERIOD]);
        let due =
            classes.flat_map(|(class, period)| class.iter().skip(turn % period).step_by(period));
        self.choose(&due.copied().collect::<Vec<_>>(), prices)
    }

    /// By tract, the mean machines and draw of the chosen blocks.
    pub fn uses(&self) -> impl Iterator<Item = Pair> {
        let tracts = self.grid.0.iter().zip(&self.changes).zip(&self.shortfalls);
        tracts.scan([0.0; 2], |rates, ((tract, changes), shortfalls)| {
            *rates = [0, 1].map(|kind| rates[kind] + changes[kind]);
            Some([0, 1].map(|kind| rates[kind] - shortfalls[kind] / (tract.end - tract.start)))
        })
    }

    fn choose(&mut self, gangs: &[usize], prices: &[Pair]) -> Result<(), Error> {
        let rates = self.grid.rates(prices.iter().copied());
        let pieces: Vec<&[usize]> = gangs.chunks(gangs.len().div_ceil(16).max(16)).collect();
        let chosen = side_by_side(&pieces, 1000 * gangs.len() as u64, |piece| {
            let mut meter = Meter::new(self.stop);
            let choices = piece
                .iter()
                .map(|&gang| self.choice(gang, rates.cells(), &mut meter));
            Ok((choices.collect::<Result<Vec<_>, _>>()?, meter.steps()))
        })?;
        self.steps += 8 * prices.len() as u64 + chosen.iter().map(|piece| piece.1).sum::<u64>();
        for (&gang, new) in gangs
            .iter()
            .zip(chosen.into_iter().flat_map(|piece| piece.0))
        {
            let old = std::mem::replace(&mut self.choices[gang], new);
            if old.map(|old| old.0) != new.map(|new| new.0) {
                old.iter().for_each(|old| self.count(gang, &old.0, -1.0));
                new.iter().for_each(|new| self.count(gang, &new.0, 1.0));
            }
        }
        self.stop.check()
    }

    fn choice(
        &self,
        gang: usize,
        cells: Cells,
        meter: &mut Meter,
    ) -> Result<Option<(Block, f64)>, Error> {
        let (own, mut steps) = (&self.gangs[gang], 24);
        let manner = Manner {
            // Where prices are flat, all would else crowd to the start of their windows.
            is_late: gang % 4 >= 2,
            // On a curve the choice only guides the search.
            is_thorough: matches!(own.speeds, AllowedSpeeds::Levels(_)),
        };
        let cells = cells.within(own.release, own.deadline);
        let choice = cheapest::block(own, &[Room::whole(own)], cells, manner, &mut steps);
        meter.spend(steps).map(|()| choice)
    }

    /// Adds a block to what is used (`sign` 1) or takes it off (−1).
    fn count(&mut self, gang: usize, block: &Block, sign: f64) {
        let tracts = self
            .grid
            .meeting(block.start, block.end, self.windows[gang].clone());
        let (first, last) = (tracts.start, tracts.end - 1);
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
    fn bound(&self, prices: &[Pair]) -> Bound {
        let paid = (self.choices.iter()).map(|choice| choice.map_or(f64::NEG_INFINITY, |c| c.1));
        let worth = self
            .grid
            .0
            .iter()
            .zip(prices)
            .flat_map(|(tract, &[machine, power])| {
                let of_power = if power > 0.0 {
                    power * tract.headroom
                } else {
                    0.0
                };
                [machine * tract.machines, of_power].map(|rate| -rate * (tract.end - tract.start))
            });
        bound_of(paid.chain(worth))
    }

    /// The size of each kind of price: what the gangs pay for a unit of machine time and of energy.
    pub fn scale(&self) -> Pair {
        let (mut paid, mut time, mut energy) = (0.0, 0.0, 0.0);
        for (gang, choice) in self.choices.iter().enumerate() {
            let Some((Block { start, end, mode }, _)) = *choice else {
                continue;
            };
            let tracts = &self.grid.0[self.grid.meeting(start, end, self.windows[gang].clone())];
            let window = &self.grid.0[self.windows[gang].clone()];
            let prices = tracts.iter().chain(window).map(|tract| tract.price.abs());
            let price = prices.sum::<f64>() / (tracts.len() + window.len()) as f64;
            paid += price * mode.draw.abs() * mode.duration;
            time += f64::from(self.gangs[gang].width) * mode.duration;
            energy += mode.draw.abs() * mode.duration;
        }
        [paid / time, paid / energy].map(|scale| if scale.is_finite() { scale } else { 0.0 })
    }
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
