//! Keeps the placed gangs of a draft in the order that `after` asks for.
//!
//! A lifted gang binds no other, so a move that puts all gangs back leaves them all in order.

use super::draft::Draft;
use super::linked::Whereabouts;
use crate::solver::batch::model::gang::{Block, Gang};

impl Draft<'_> {
    /// Tells the draft of a gang that is not its own.
    pub fn note_fixed(&mut self, gang: &Gang, block: Block) {
        if gang.links.is_some() {
            self.linked.insert(gang.position, Whereabouts::Fixed(block));
        }
    }

    /// The part of a gang's window that the draft's time and the gangs linked to it leave.
    #[inline]
    pub fn window(&self, gang: usize) -> (f64, f64) {
        let (start, end) = self.occupancy.window(&self.gangs[gang]);
        let (first, last) = self.between_linked(gang);
        (start.max(first), end.min(last))
    }

    #[inline]
    pub fn is_in_order(&self, gang: usize, block: &Block) -> bool {
        let (first, last) = self.between_linked(gang);
        first <= block.start && block.end <= last
    }

    /// The draft's gangs that must end before `gang` starts.
    pub fn earlier(&self, gang: usize) -> impl Iterator<Item = usize> {
        self.own(self.gangs[gang].links.map_or(&[], |links| &links.earlier))
    }

    /// The draft's gangs that wait for `gang`.
    pub fn later(&self, gang: usize) -> impl Iterator<Item = usize> {
        self.own(self.gangs[gang].links.map_or(&[], |links| &links.later))
    }

    /// The placed gangs that would be out of order with `gang` at `block`.
    pub fn out_of_order(&self, gang: usize, block: &Block) -> Vec<usize> {
        let ends_too_late = |&other: &usize| self.block(other).is_some_and(|b| b.end > block.start);
        let starts_too_soon =
            |&other: &usize| self.block(other).is_some_and(|b| b.start < block.end);
        let earlier = self.earlier(gang).filter(ends_too_late);
        earlier
            .chain(self.later(gang).filter(starts_too_soon))
            .collect()
    }

    /// From the last end of the placed gangs that it follows to the first start of those that wait.
    #[inline]
    fn between_linked(&self, gang: usize) -> (f64, f64) {
        let (mut first, mut last) = (f64::NEG_INFINITY, f64::INFINITY);
        if let Some(links) = self.gangs[gang].links {
            for block in links.earlier.iter().filter_map(|job| self.block_of(job)) {
                first = first.max(block.end);
            }
            for block in links.later.iter().filter_map(|job| self.block_of(job)) {
                last = last.min(block.start);
            }
            self.occupancy
                .spend(4 * (links.earlier.len() + links.later.len()));
        }
        (first, last)
    }

    fn block_of(&self, position: &u32) -> Option<Block> {
        match *self.linked.get(position)? {
            Whereabouts::Own(gang) => self.block(gang),
            Whereabouts::Fixed(block) => Some(block),
        }
    }

    fn own(&self, positions: &[u32]) -> impl Iterator<Item = usize> {
        positions
            .iter()
            .filter_map(|position| match self.linked.get(position)? {
                Whereabouts::Own(gang) => Some(*gang),
                Whereabouts::Fixed(_) => None,
            })
    }
}
