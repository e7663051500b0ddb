//! The published algorithms for parallel machines, on Horn's job–interval network.
//!
//! This file is the job-dependent one. The decomposition splits the jobs fewer than n times,
//! and each of its parts takes one [`push_relabel`] flow on O(n) nodes, in O(n³): **O(n⁴)** in
//! all. [`mcnaughton`] then turns the flow into runs in time linear in the arcs.

mod graph;
mod mcnaughton;
pub mod parametric;
mod push_relabel;

use super::{FlowProblem, Outcome, Ticks};
use crate::Error;
use crate::support::Meter;
use graph::Graph;
use push_relabel::{Direction, PushRelabel};

pub fn max_flow(problem: &FlowProblem, meter: &mut Meter) -> Result<Outcome, Error> {
    let graph = Graph::new(problem, meter)?;
    let flow = meter.zeros(graph.arcs())?;
    let mut run = PushRelabel::new(&graph, Direction::Forward, flow, None, meter)?;
    while run.step(meter)? {}
    outcome(&graph, &run.flow, meter)
}

/// Reads a flow in which no surplus has a path to a shortage.
fn outcome(graph: &Graph, flow: &[Ticks], meter: &mut Meter) -> Result<Outcome, Error> {
    let surplus = graph.surplus(flow, meter)?;
    if surplus.iter().all(|&amount| amount <= 0) {
        return Ok(Outcome::Fits(mcnaughton::runs(graph, flow, meter)?));
    }
    let distances = graph.distances(Direction::Forward, flow, &surplus, meter)?;
    let jobs = distances[..graph.jobs()].iter();
    let cut_off = jobs.map(|&distance| distance == graph.unreachable());
    Ok(Outcome::Crowded(cut_off.collect()))
}
