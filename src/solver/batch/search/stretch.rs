//! Cuts time into stretches, which are searched side by side.
//!
//! A gang whose block lies within a stretch may move within it, and one that crosses a cut stays.
//! So stretches cannot disturb each other, and the result does not depend on the threads.

use fastrand::Rng;
use rayon::prelude::*;

use super::draft::Draft;
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::{Plan, Site};
use crate::solver::batch::room::occupancy::Occupancy;
use crate::support::{Meter, parallel, sort_key};
use crate::{Error, Stop};

/// The most gangs in one draft, which finds a gang's neighbours by looking at all.
const MOST_MOVING: usize = 1024;

/// A stretch is at least this many times as long as a block that matters.
const BLOCKS_IN_A_STRETCH: f64 = 6.0;

/// Below this many steps, waking another thread costs more than it saves.
const WORTH_A_THREAD: u64 = 400_000;

pub struct Stretch {
    start: f64,
    end: f64,
    pub moving: Vec<usize>,
    staying: Vec<usize>,
    pub seed: u64,
}

/// Stretches of about `size` gangs, or longer if blocks are, cut at other moments each time.
/// `weights` says how much it matters that a gang can move.
pub fn cut(
    gangs: &[Gang],
    plan: &Plan,
    weights: &[f64],
    size: usize,
    rng: &mut Rng,
) -> Vec<Stretch> {
    let times = |gang: usize| match &plan[gang] {
        Some(placed) => (placed.block.start, placed.block.end),
        None => (gangs[gang].release, gangs[gang].deadline),
    };
    let middle = |gang: usize| times(gang).0.midpoint(times(gang).1);
    let mut cuts = Vec::new();
    if gangs.len() > size {
        let lengths = (0..gangs.len()).map(|gang| times(gang).1 - times(gang).0);
        let length = BLOCKS_IN_A_STRETCH * draw(lengths.zip(weights.iter().copied()), rng);
        let order = parallel::order_by((0..gangs.len()).map(middle));
        // The first stretch is a random share of a whole one, which moves all the cuts.
        let (mut share, mut since) = (rng.f64(), 0);
        for (index, &(_, gang)) in order.iter().enumerate() {
            let (time, opened) = (middle(gang as usize), middle(order[since].1 as usize));
            if (index - since) as f64 > share * size as f64 && time - opened > share * length {
                cuts.push(time);
                (share, since) = (1.0, index);
            }
        }
    }
    let bounds = [&[f64::NEG_INFINITY], &cuts[..], &[f64::INFINITY]].concat();
    let stretches = bounds.array_windows().map(|&[start, end]| Stretch {
        start,
        end,
        moving: Vec::new(),
        staying: Vec::new(),
        seed: rng.u64(..),
    });
    let mut stretches: Vec<Stretch> = stretches.collect();
    for (gang, placement) in plan.iter().enumerate() {
        let (start, end) = times(gang);
        let first = cuts.partition_point(|&cut| cut <= start);
        let last = first + cuts[first..].iter().take_while(|&&cut| cut < end).count();
        if placement.is_none() || first == last {
            stretches[rng.usize(first..=last)].moving.push(gang);
        } else {
            for stretch in &mut stretches[first..=last] {
                stretch.staying.push(gang);
            }
        }
    }
    for stretch in &mut stretches {
        stretch.thin_out(gangs, plan, rng);
    }
    stretches
}

/// One of the values, drawn by weight; 0 if none has any.
fn draw(weighted: impl Iterator<Item = (f64, f64)> + Clone, rng: &mut Rng) -> f64 {
    let total: f64 = weighted.clone().map(|(_, weight)| weight).sum();
    let mut lot = rng.f64() * total;
    for (value, weight) in weighted {
        lot -= weight;
        if lot < 0.0 {
            return value;
        }
    }
    0.0
}

impl Stretch {
    /// Keeps [`MOST_MOVING`] gangs moving, by a lot that favours large ones.
    fn thin_out(&mut self, gangs: &[Gang], plan: &Plan, rng: &mut Rng) {
        if self.moving.len() <= MOST_MOVING {
            return;
        }
        let mut lots: Vec<(u64, usize)> = (self.moving.iter())
            .map(|&gang| (sort_key(rng.f64() / gangs[gang].area()), gang))
            .collect();
        // Gangs without a place are what a repair is for, but they need others to push. So the
        // first few win their lots, and of the rest enough to fill a quarter of the draft.
        let unplaced = lots.iter_mut().filter(|(_, gang)| plan[*gang].is_none());
        let share = MOST_MOVING as f64 / 4.0 / self.moving.len() as f64;
        for (count, (lot, _)) in unplaced.enumerate() {
            if count < MOST_MOVING / 16 || rng.f64() < share {
                *lot = 0;
            }
        }
        lots.select_nth_unstable(MOST_MOVING);
        let left_out = lots.drain(MOST_MOVING..).map(|(_, gang)| gang);
        self.staying
            .extend(left_out.filter(|&gang| plan[gang].is_some()));
        self.moving = lots.into_iter().map(|(_, gang)| gang).collect();
        self.moving.sort_unstable();
    }

    /// Has `search` work on a draft of this stretch, with a meter that has counted setting it up.
    pub fn search<T>(
        &self,
        (gangs, plan, site): (&[Gang], &Plan, &Site),
        seed: u64,
        stop: &Stop,
        search: impl FnOnce(Draft, &mut Meter) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (mut occupancy, mut meter) =
            (Occupancy::new(site, self.start, self.end), Meter::new(stop));
        for &gang in &self.staying {
            if let Some(placed) = &plan[gang] {
                occupancy.take(&gangs[gang], placed);
            }
            meter.spend(occupancy.take_steps())?;
        }
        let own: Vec<Gang> = self.moving.iter().map(|&gang| gangs[gang]).collect();
        let placed = self.moving.iter().map(|&gang| plan[gang].clone()).collect();
        let mut draft = Draft::new(&own, occupancy, seed).with_plan(placed, &mut meter)?;
        // The gangs that move in other stretches stay before or after all of this one.
        for &gang in &self.staying {
            if let Some(placed) = &plan[gang] {
                draft.note_fixed(&gangs[gang], placed.block);
            }
        }
        search(draft, &mut meter)
    }

    /// `outcome` is the plan of a draft of this stretch.
    pub fn adopt(&self, outcome: Plan, plan: &mut Plan) {
        for (&gang, placement) in self.moving.iter().zip(outcome) {
            plan[gang] = placement;
        }
    }
}

/// Maps the items on the pool's threads, if their `steps` together are worth it.
pub fn side_by_side<I: Sync, T: Send>(
    items: &[I],
    steps: u64,
    map: impl Fn(&I) -> Result<T, Error> + Sync + Send,
) -> Result<Vec<T>, Error> {
    match steps < WORTH_A_THREAD {
        true => items.iter().map(map).collect(),
        false => items.par_iter().with_max_len(1).map(map).collect(),
    }
}
