//! Where a draft finds the gangs that `after` links to others.

use std::collections::HashMap;

use crate::solver::batch::model::gang::{Block, Gang};

/// By a gang's position in the problem.
pub type Linked = HashMap<u32, Whereabouts>;

pub enum Whereabouts {
    /// Its index in the draft.
    Own(usize),
    /// It is no gang of the draft, and stays at this block.
    Fixed(Block),
}

pub fn among(gangs: &[Gang]) -> Linked {
    let mut linked = Linked::new();
    for (index, gang) in gangs.iter().enumerate() {
        if gang.links.is_some() {
            linked.insert(gang.position, Whereabouts::Own(index));
        }
    }
    linked
}
