//! Raises the Lagrangian bound by subgradient steps.
//!
//! At any shadow prices, let each gang take its cheapest block as if it were alone. What they pay,
//! less the worth of all machines and headroom at those prices, is a lower bound. Prices then rise
//! where the gangs took more than there is, and fall where they took less.

use std::ops::Range;

use super::grid::{Grid, Pair};
use crate::solver::answer::bound::Bound;
use crate::solver::batch::model::gang::{Block, Gang, Speeds};
use crate::solver::batch::model::rates::Cells;
use crate::solver::batch::room::Room;
use crate::solver::batch::room::cheapest::{self, Manner};
use crate::solver::batch::search::stretch::side_by_side;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{Meter, Sum};
use crate::{Error, Stop};

/// Shadow prices by tract, and the bound that they prove if all gangs have tables.
pub struct Shadows {
    pub prices: Vec<Pair>,
    pub bound: Bound,
}

impl Shadows {
    /// No prices at all prove that no gang costs less than it would alone.
    pub fn none(gangs: &[Gang], grid: &Grid) -> Self {
        let costs = gangs.iter().map(|gang| gang.least_cost);
        Self {
            prices: vec![[0.0; 2]; grid.0.len()],
            bound: bound_of(costs),
        }
    }
}

fn bound_of(terms: impl Iterator<Item = f64>) -> Bound {
    let (mut value, mut size) = (Sum::default(), 0.0);
    for term in terms {
        value.add(term);
        size += term.abs();
    }
    let (value, rounding) = (value.value(), NEGLIGIBLE * size);
    Bound { value, rounding }
}

#[derive(Clone, Copy)]
struct Motion {
    velocity: f64,
    gain: f64,
}

impl Motion {
    const START: Self = Self {
        velocity: 0.0,
        gain: 1.0,
    };
}

pub struct Ascent<'a> {
    gangs: &'a [Gang<'a>],
    grid: &'a Grid,
    stop: &'a Stop,
    /// By gang: the tracts of its window, and its cheapest block with what that cost.
    windows: Vec<Range<usize>>,
    choices: Vec<Option<(Block, f64)>>,
    /// By tract: how the rate of use changes at its start, and the use that falls short of that.
    changes: Vec<Pair>,
    shortfalls: Vec<Pair>,
    /// Gangs with less area choose again only when the bound is worked out.
    slight: f64,
    steps: u64,
}

impl<'a> Ascent<'a> {
    pub fn new(gangs: &'a [Gang<'a>], grid: &'a Grid, stop: &'a Stop) -> Self {
        let mut areas: Vec<f64> = gangs.iter().map(Gang::area).collect();
        areas.sort_by(f64::total_cmp);
        let mut left = 0.03 * areas.iter().sum::<f64>();
        let slight = areas.into_iter().find(|area| {
            left -= area;
            left < 0.0
        });
        Self {
            gangs,
            grid,
            stop,
            windows: gangs.iter().map(|gang| grid.window(gang)).collect(),
            choices: vec![None; gangs.len()],
            changes: vec![[0.0; 2]; grid.0.len() + 1],
            shortfalls: vec![[0.0; 2]; grid.0.len()],
            slight: slight.unwrap_or_default(),
            steps: 0,
        }
    }

    /// Climbs from `prices` for about `budget` steps, or until the bound reaches `goal`. Keeps `best`
    /// at the highest bound found, also when it is stopped.
    pub fn climb(
        mut self,
        mut prices: Vec<Pair>,
        best: &mut Shadows,
        (budget, goal): (u64, f64),
    ) -> Result<(), Error> {
        let most = 1000_usize;
        let (mut motions, mut mean) = (vec![[Motion::START; 2]; prices.len()], prices.clone());
        let (mut scale, mut next_check) = ([0.0; 2], 0.0);
        for iteration in 0.. {
            let progress =
                (iteration as f64 / most as f64).max(self.steps as f64 / budget.max(1) as f64);
            if progress >= next_check {
                self.choose(&mean, None)?;
                let bound = self.bound(&mean);
                if bound.value.is_finite() && bound.value > best.bound.value + bound.rounding {
                    *best = Shadows {
                        prices: mean.clone(),
                        bound,
                    };
                }
                if progress >= 1.0 || best.bound.value >= goal {
                    break;
                }
                next_check = (progress + 0.34).min(1.0);
                if iteration == 0 {
                    scale = self.scale();
                }
            }
            let stride = 0.02 * 0.1_f64.powf(progress);
            self.step(&mut prices, &mut motions, scale.map(|scale| scale * stride));
            let recent = (5.0 / (1 + iteration) as f64).min(1.0);
            for (mean, price) in mean
                .as_flattened_mut()
                .iter_mut()
                .zip(prices.as_flattened())
            {
                *mean += recent * (price - *mean);
            }
            self.choose(&prices, Some(iteration))?;
        }
        Ok(())
    }

    /// Lets the gangs choose. Unless `is_exact`, slight ones keep their choice and others try only
    /// the levels near theirs.
    fn choose(&mut self, prices: &[Pair], turn: Option<usize>) -> Result<(), Error> {
        let is_exact = turn.is_none();
        let rates = self.grid.rates(prices.iter().copied());
        let size = self.gangs.len().div_ceil(16).max(16);
        let pieces: Vec<usize> = (0..self.gangs.len()).step_by(size).collect();
        let chosen = side_by_side(&pieces, 400 * self.gangs.len() as u64, |&first| {
            let (mut meter, mut chosen) = (Meter::new(self.stop), Vec::new());
            for gang in first..self.gangs.len().min(first + size) {
                let period = 2_usize
                    * if self.gangs[gang].area() < self.slight {
                        8_usize
                    } else {
                        1
                    };
                if turn.is_none_or(|turn| (turn + gang) % period == 0) {
                    let mut steps = 0;
                    chosen.push((gang, self.choice(gang, rates.cells(), is_exact, &mut steps)));
                    meter.spend(steps + 24)?;
                }
            }
            Ok((chosen, meter.steps()))
        })?;
        self.steps += (self.gangs.len() + 8 * prices.len()) as u64;
        for (chosen, steps) in chosen {
            self.steps += steps;
            for (gang, new) in chosen {
                let old = std::mem::replace(&mut self.choices[gang], new);
                if old.map(|old| old.0) != new.map(|new| new.0) {
                    old.iter().for_each(|old| self.count(gang, &old.0, -1.0));
                    new.iter().for_each(|new| self.count(gang, &new.0, 1.0));
                }
            }
        }
        self.stop.check()
    }

    fn choice(
        &self,
        gang: usize,
        cells: Cells,
        is_exact: bool,
        steps: &mut usize,
    ) -> Option<(Block, f64)> {
        let mut own = self.gangs[gang];
        if let (Speeds::Levels(levels), Some((old, _)), false) =
            (own.speeds, self.choices[gang], is_exact)
        {
            let index = levels.partition_point(|level| level.speed < old.mode.speed);
            let reach = 13_usize;
            own.speeds = Speeds::Levels(
                &levels[index.saturating_sub(reach)..levels.len().min(index + reach + 1)],
            );
        }
        let manner = Manner {
            is_late: gang % 2 == 1,
            is_thorough: false,
        };
        cheapest::block(
            &own,
            &[Room::whole(&own)],
            cells.within(own.release, own.deadline),
            manner,
            steps,
        )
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
    fn scale(&self) -> Pair {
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

    /// Moves each price by the share of its tract that is overused, with momentum.
    fn step(&self, prices: &mut [Pair], motions: &mut [[Motion; 2]], strides: Pair) {
        let mut rates = [0.0; 2];
        let momentum = 0.5;
        for (index, tract) in self.grid.0.iter().enumerate() {
            for (kind, supply) in [tract.machines, tract.headroom].into_iter().enumerate() {
                rates[kind] += self.changes[index][kind];
                let used = rates[kind] - self.shortfalls[index][kind] / (tract.end - tract.start);
                let excess = ((used - supply) / supply.abs()).clamp(-1.0, 2.0);
                let (price, Motion { velocity, gain }) =
                    (&mut prices[index][kind], &mut motions[index][kind]);
                if excess > 0.0 || (excess <= 0.0 && *price > 0.0) {
                    *gain = (*gain * if excess * *velocity > 0.0 { 1.05 } else { 0.9 })
                        .clamp(0.25, 16.0);
                    *velocity = momentum * *velocity + (1.0 - momentum) * excess;
                    *price = (*price + strides[kind] * *gain * *velocity).max(0.0);
                }
            }
        }
    }
}
