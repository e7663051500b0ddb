//! Raises the Lagrangian bound by subgradient steps.
//!
//! At any shadow prices, let each gang take its cheapest block as if it were alone. What they pay,
//! less the worth of all machines and headroom at those prices, is a lower bound. Prices then rise
//! where the gangs took more than there is, and fall where they took less.

use super::demand::{GangDemand, bound_of};
use super::grid::{Pair, ShadowGrid};
use crate::Error;
use crate::solver::answer::bound::Bound;
use crate::solver::batch::model::gang::Gang;

const MOST_TURNS: usize = 600;

/// A price's first stride, as a share of what the gangs pay, and the share of that left at the end.
const STRIDE: f64 = 0.02;
const DECAY: f64 = 0.1;

/// How much of its velocity a price keeps at each turn.
const MOMENTUM: f64 = 0.6;

/// A price's stride grows by this factor while it keeps its direction, and else shrinks by two.
const GROWTH: f64 = 1.05;

/// Shadow prices by tract, and the bound that they prove if all gangs have tables.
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
        let noise = gangs.iter().map(|gang| {
            let cells = rates.cells().within(gang.release, gang.deadline);
            let [.., last_but_one, _] = cells.0 else {
                return 0.0;
            };
            let ((energy, machine), width) = (cells.steepest(), f64::from(gang.width));
            let draw = gang
                .hurried
                .draw
                .abs()
                .max(gang.mode_within(f64::MAX).draw.abs());
            f64::EPSILON * (last_but_one.end - gang.release) * (draw * energy + width * machine)
        });
        let noise: f64 = noise.sum();
        if noise > self.bound.rounding {
            self.bound.value -= noise;
        }
    }
}

/// Climbs from `prices` for about `steps`, or until the bound reaches `goal`. Keeps `best` at the
/// highest bound found, also when it is stopped.
pub fn climb(
    mut demand: GangDemand,
    mut prices: Vec<Pair>,
    best: &mut Shadows,
    (steps, goal): (u64, f64),
) -> Result<(), Error> {
    // The prices swing about, and their recent mean proves more than any of them.
    let mut mean = prices.clone();
    let mut motions = vec![
        [Motion {
            velocity: 0.0,
            gain: 1.0
        }; 2];
        prices.len()
    ];
    let (mut scale, mut next_check) = (None, 0.0);
    for turn in 0.. {
        let progress =
            (turn as f64 / MOST_TURNS as f64).max(demand.steps as f64 / steps.max(1) as f64);
        if progress >= next_check {
            let bound = demand.settle(&mean)?;
            if bound.value.is_finite() && bound.value > best.bound.value + bound.rounding {
                let prices = mean.clone();
                *best = Shadows { prices, bound };
            }
            if progress >= 1.0 || best.bound.value >= goal || demand.steps > steps.saturating_mul(2)
            {
                break;
            }
            next_check = (progress + 0.5).min(1.0);
        }
        let scale = *scale.get_or_insert_with(|| demand.scale());
        let (stride, recent) = (
            STRIDE * DECAY.powf(progress),
            (5.0 / (1 + turn) as f64).min(1.0),
        );
        for (index, (tract, uses)) in demand.grid.0.iter().zip(demand.uses()).enumerate() {
            for (kind, supply) in [tract.machines, tract.headroom].into_iter().enumerate() {
                let (price, excess) = (
                    &mut prices[index][kind],
                    (uses[kind] - supply) / supply.abs(),
                );
                motions[index][kind].advance(price, excess, stride * scale[kind]);
                mean[index][kind] += recent * (*price - mean[index][kind]);
            }
        }
        demand.follow(&prices, turn)?;
    }
    Ok(())
}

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
            self.gain = (self.gain * change).clamp(0.25, 16.0);
            self.velocity = MOMENTUM * self.velocity + (1.0 - MOMENTUM) * excess.clamp(-1.0, 2.0);
            *price = (*price + stride * self.gain * self.velocity).max(0.0);
        }
    }
}
