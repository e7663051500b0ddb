//! The published algorithm for one shared cost function: the parametric maximum flow of Gallo,
//! Grigoriadis and Tarjan.
//!
//! With a shared cost, least energy is least Σ p(j)²/w(j), for the time p(j) and the work w(j) of
//! each job, so all demands rise and fall with one parameter, the pace. A forward push–relabel run
//! can follow a rising pace, and a reverse run a falling one, for the price of one maximum flow.
//!
//! Follow the parts that keep more than half the nodes of some first part: they form a *chain*.
//! A few of them take a flow of their own, which on most problems is all there are. The rest get
//! their cuts from one [`SharedNetwork`], in O(n³) together. Whatever leaves the chain has at most
//! half its nodes, and begins a new one: T(n) ≤ O(n³) + Σ T(nᵢ) with nᵢ ≤ n/2 and Σ nᵢ ≤ n, which
//! is **O(n³)**.
//!
//! Nothing is ever rounded anew within a chain. A part whose machine time has shrunk enough for
//! finer ticks begins a new one instead; the exponents of `f64` bound how often, whatever n is.

mod shared;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::Error;
use crate::solver::exact::flow::{Outcome, network};
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::support::Meter;
use shared::SharedNetwork;

/// Two runs on a shared network cost more than one on a part's own, unless the chain is long.
const OWN_FLOWS: usize = 4;

/// The chain that a part's parent was in; none at the top.
#[derive(Clone, Default)]
pub struct Chain {
    /// Of its first part.
    nodes: usize,
    scale: f64,
    parts: usize,
    shared: Option<Arc<SharedNetwork>>,
}

impl Chain {
    /// This chain if `part` goes on with it, or else one that begins there.
    fn or_new(self, part: &Part, grid: &Grid) -> Self {
        let (nodes, scale) = (part.jobs.len() + part.slots.len(), grid.scale);
        if 2 * nodes > self.nodes && scale == self.scale {
            return self;
        }
        Self {
            nodes,
            scale,
            ..Self::default()
        }
    }
}

/// A maximum flow for the demands of `grid`, which may be moved by their rounding, and the chain to
/// give to the parts that come of this one.
pub fn max_flow(
    part: &Part,
    grid: &mut Grid,
    chain: Chain,
    meter: &mut Meter,
) -> Result<(Outcome, Chain), Error> {
    let mut chain = chain.or_new(part, grid);
    chain.parts += 1;
    if chain.parts > OWN_FLOWS {
        let mut shared = match chain.shared.take() {
            Some(shared) => Arc::unwrap_or_clone(shared),
            None => SharedNetwork::new(part, grid, meter)?,
        };
        if let Some(crowded) = shared.split(part, grid, meter)? {
            chain.shared = Some(Arc::new(shared));
            return Ok((Outcome::Crowded(crowded), chain));
        }
        // The demands fit, so the chain ends here, with one more flow for the runs.
    }
    Ok((network::max_flow(&grid.flow, meter)?, chain))
}
