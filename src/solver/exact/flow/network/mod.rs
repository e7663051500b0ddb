//! The published algorithms for parallel machines, on Horn's job–interval network.
//!
//! This file is the job-dependent one. The decomposition splits the jobs fewer than n times,
//! and each of its parts takes one [`push_relabel`] flow on O(n) nodes, in O(n³): **O(n⁴)** in
//! all. [`mcnaughton`] then turns the flow into runs in time linear in the arcs.

mod graph;
mod mcnaughton;
pub mod parametric;
mod push_relabel;

use super::{FlowProblem, Outcome};
use crate::Error;
use crate::support::Meter;
use graph::{Direction, Graph};
use push_relabel::PushRelabel;

/// A maximum flow of `problem`, in O(n³) time and in memory for all its arcs.
pub fn max_flow(problem: &FlowProblem, meter: &mut Meter) -> Result<Outcome, Error> {
    let graph = Graph::new(problem, meter)?;
    let demands = problem.jobs.iter().map(|job| job.amount).collect();
    let mut run = PushRelabel::new(&graph, Direction::Forward, demands, meter)?;
    run.finish(&graph, meter)?;
    if run.fits() {
        return Ok(Outcome::Fits(mcnaughton::runs(&graph, &run.flow, meter)?));
    }
    let mut crowded = run.crowded(&graph, meter)?;
    crowded.truncate(graph.jobs());
    Ok(Outcome::Crowded(crowded))
}
