//! Raises the Lagrangian bound by subgradient steps.
//!
//! At any shadow prices, let each gang take its cheapest block as if it were alone. What they pay,
//! less the worth of all machines and headroom at those prices, is a lower bound. Prices then rise
//! where the gangs took more than there is, and fall where they took less.

use super::demand::{GangDemand, bound_of};
use super::grid::{Pair, ShadowGrid};
use crate::solver::answer::bound::Bound;
use crate::solver::batch::model::gang::Gang;
use crate::{Error, Stop};

/// By then the prices have come to rest.
const MOST_TURNS: usize = 600;

/// A price's first stride, as a share of what the gangs pay. After this many turns it is half as
/// long, and after twice as many a third. It knows no budget, so a longer climb repeats a shorter.
const STRIDE: f64 = 0.06;
const HALVING_TURNS: f64 = 10.0;

/// How much of its velocity a price keeps at each turn, which evens out gangs that flip to and fro.
const MOMENTUM: f64 = 0.6;

/// A price's stride grows by this factor while it keeps its direction, and else shrinks by its
/// square. It stays between the least and the most, as multiples of the common stride.
const GROWTH: f64 = 1.08;
const LEAST_GAIN: f64 = 0.25;
const MOST_GAIN: f64 = 16.0;

/// The mean of the prices is mostly that of the last fifth of the turns.
const RECENT_SHARE: f64 = 0.2;

/// Shadow prices by cell, and the bound that they prove if all gangs have tables.
pub struct Shadows {
    pub prices: Vec<Pair>,
    pub bound: Bound,
}

impl Shadows {
    /// No prices at all prove that no gang costs less than it would alone.
    pub fn none(gangs: &[Gang], grid: &ShadowGrid) -> Self {
        let costs = gangs.iter().map(|gang| gang.least_cost);
        Self {
            prices: vec![[0.0; 2]; grid.0.len()],
            bound: bound_of(costs),
        }
    }

    /// Where prices are many orders of magnitude apart, rounding may keep a gang from its cheapest
    /// block. Takes what that may add off the bound, if it is more than the bound allows for.
    pub fn allow_for_noise(&mut self, gangs: &[Gang], grid: &ShadowGrid) {
        let rates = grid.rates(self.prices.iter().copied());
        let mut noise = 0.0;
        for gang in gangs {
            let cells = rates.cells().within(gang.release, gang.deadline);
            let [.., last_but_one, _] = cells.0 else {
                continue;
            };
            let (energy, machine) = cells.steepest();
            let slowest = gang.mode_within(f64::MAX);
            let draw = gang.hurried.draw.abs().max(slowest.draw.abs());
            let rate = draw * energy + f64::from(gang.width) * machine;
            noise += f64::EPSILON * (last_but_one.end - gang.release) * rate;
        }
        if noise > self.bound.rounding {
            self.bound.value -= noise;
        }
    }
}

/// A climb that can go on from where it stopped.
pub struct Ascent<'a> {
    demand: GangDemand<'a>,
    /// By cell.
    prices: Vec<Pair>,
    motions: Vec<[Motion; 2]>,
    /// The prices swing about, and their recent mean proves more than any of them.
    mean: Vec<Pair>,
    /// See [`GangDemand::scale`].
    scale: Pair,
    turn: usize,
}

impl<'a> Ascent<'a> {
    /// Also returns what `prices` prove as they are.
    pub fn new(
        mut demand: GangDemand<'a>,
        prices: Vec<Pair>,
        stop: &Stop,
    ) -> Result<(Self, Shadows), Error> {
        let bound = demand.settle(&prices, stop)?;
        let at_rest = Motion {
            velocity: 0.0,
            gain: 1.0,
        };
        let ascent = Self {
            motions: vec![[at_rest; 2]; prices.len()],
            mean: prices.clone(),
            prices: prices.clone(),
            scale: demand.scale(),
            demand,
            turn: 0,
        };
        Ok((ascent, Shadows { prices, bound }))
    }

    /// Goes on until it has taken about `steps` in all. `None` if it had already.
    pub fn climb(&mut self, steps: u64, stop: &Stop) -> Result<Option<Shadows>, Error> {
        let first_turn = self.turn;
        while self.demand.steps < steps && self.turn < MOST_TURNS {
            self.move_prices();
            self.demand.follow(&self.prices, self.turn, stop)?;
            self.turn += 1;
        }
        if self.turn == first_turn {
            return Ok(None);
        }
        let bound = self.demand.settle(&self.mean, stop)?;
        let prices = self.mean.clone();
        Ok(Some(Shadows { prices, bound }))
    }

    fn move_prices(&mut self) {
        let turn = self.turn as f64;
        let strides = self
            .scale
            .map(|scale| scale * STRIDE / (1.0 + turn / HALVING_TURNS));
        let weight_in_mean = (1.0 / (RECENT_SHARE * (1.0 + turn))).min(1.0);
        let cells = self.demand.grid.0.iter().zip(self.demand.uses());
        for (index, (cell, uses)) in cells.enumerate() {
            for (kind, supply) in [cell.machines, cell.headroom].into_iter().enumerate() {
                let (price, mean) = (&mut self.prices[index][kind], &mut self.mean[index][kind]);
                let excess = (uses[kind] - supply) / supply.abs();
                self.motions[index][kind].advance(price, excess, strides[kind]);
                *mean += weight_in_mean * (*price - *mean);
            }
        }
    }
}

/// How one price has been moving.
#[derive(Clone, Copy)]
struct Motion {
    velocity: f64,
    gain: f64,
}

impl Motion {
    /// Moves a price by the share of its supply that is in `excess`; NaN where there is no limit.
    fn advance(&mut self, price: &mut f64, excess: f64, stride: f64) {
        if excess > 0.0 || (excess <= 0.0 && *price > 0.0) {
            let change = if excess * self.velocity > 0.0 {
                GROWTH
            } else {
                GROWTH.powi(-2)
            };
            self.gain = (self.gain * change).clamp(LEAST_GAIN, MOST_GAIN);
            self.velocity = MOMENTUM * self.velocity + (1.0 - MOMENTUM) * excess.clamp(-1.0, 2.0);
            *price = (*price + stride * self.gain * self.velocity).max(0.0);
        }
    }
}
