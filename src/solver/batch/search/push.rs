//! Puts a gang where it is wanted, and lifts those in its way.

use super::draft::Draft;
use crate::solver::batch::model::gang::Block;

/// A long block meets many obstacles, and by plain lots would nearly always lift its like. So this
/// share of pushes lift a gang of over [`LARGE`] times their own area only if no other helps.
const GENTLE: f64 = 0.7;
const LARGE: f64 = 0.5;

/// The gangs that a move has lifted and has yet to place, and a buffer for finding more.
#[derive(Default)]
pub struct Lifted {
    pub gangs: Vec<usize>,
    /// Pushed into place by this move, and so not to be lifted again.
    pub fixed: Vec<usize>,
    pub near: Vec<usize>,
}

impl Lifted {
    pub fn clear(&mut self) {
        self.gangs.clear();
        self.fixed.clear();
    }
}

impl Draft<'_> {
    /// Puts a lifted gang at `block`; false if that takes lifting more than `most` others.
    pub fn push(&mut self, gang: usize, block: Block, most: usize, lifted: &mut Lifted) -> bool {
        let own = &self.gangs[gang];
        for other in self.out_of_order(gang, &block) {
            if self.block(other).is_some() && !lifted.fixed.contains(&other) {
                self.lift(other);
                lifted.gangs.push(other);
            }
        }
        if !self.is_in_order(gang, &block) {
            return false;
        }
        let is_gentle = self.rng.f64() < GENTLE;
        let large = if is_gentle {
            own.area() * LARGE
        } else {
            f64::INFINITY
        };
        for count in 0..=most {
            let obstacle = self.occupancy.obstacle(own, &block);
            if obstacle.is_none() && self.seat(gang, block) {
                lifted.fixed.push(gang);
                return true;
            }
            if count == 0 {
                self.running_within(block.start, block.end, &mut lifted.near);
                lifted.near.retain(|other| !lifted.fixed.contains(other));
            }
            if count == most {
                break;
            }
            let Some(index) = self.in_the_way(&lifted.near, obstacle, large) else {
                break;
            };
            let other = lifted.near.swap_remove(index);
            self.lift(other);
            lifted.gangs.push(other);
        }
        false
    }

    /// One of `near` that runs at the obstacle's time, by a lot that favours those which free the
    /// machines that are lacking. Without an obstacle the pools are what is wrong, and any may help.
    fn in_the_way(
        &mut self,
        near: &[usize],
        obstacle: Option<(f64, i32)>,
        large: f64,
    ) -> Option<usize> {
        self.occupancy.spend(near.len());
        let Some((time, lacking)) = obstacle else {
            return (!near.is_empty()).then(|| self.rng.usize(..near.len()));
        };
        let mut best = None;
        for (index, &other) in near.iter().enumerate() {
            if self.runs_at(other, time) {
                let own = &self.gangs[other];
                let (width, lacking) = (f64::from(own.width), f64::from(lacking.max(1)));
                let fit = width.min(lacking) / width.max(lacking);
                let lot = self.rng.f64() * fit.sqrt() - f64::from(own.area() > large);
                if best.is_none_or(|(highest, _)| lot > highest) {
                    best = Some((lot, index));
                }
            }
        }
        best.map(|(_, index)| index)
    }
}
