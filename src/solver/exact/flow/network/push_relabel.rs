//! The first-in, first-out push–relabel algorithm of Goldberg and Tarjan, as a run that can be
//! taken up again with other demands.
//!
//! Labels only rise and stay below the number of nodes V, so there are O(V²) passes over the queue,
//! each with at most one push per node that does not fill its arc: **O(V³)**. A search that makes
//! the labels exact runs only after as much work as it costs, which keeps the bound. Added excess
//! leaves the labels valid, so the bound holds for a run and O(V) continuations of it together.
//!
//! A run moves excess until none can reach a shortage. Excess that is left stays where it is, since
//! only the cut is wanted then.

use std::collections::VecDeque;

use super::graph::{Direction, Graph};
use crate::Error;
use crate::solver::exact::flow::Ticks;
use crate::support::Meter;

/// Every method takes the graph that the run began on.
#[derive(Clone)]
pub struct PushRelabel {
    pub direction: Direction,
    /// By job.
    pub demands: Vec<Ticks>,
    /// By arc.
    pub flow: Vec<Ticks>,
    /// By node, at most its distance to a shortage.
    pub labels: Vec<u32>,
    /// Arcs looked at so far by pushes and relabellings.
    pub work: usize,
    excess: Vec<Ticks>,
    next_link: Vec<usize>,
    queue: VecDeque<usize>,
    /// The value of `work` when the labels were last made exact.
    exact_at: usize,
}

impl PushRelabel {
    /// Begins with the empty flow.
    pub fn new(
        graph: &Graph,
        direction: Direction,
        demands: Vec<Ticks>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut excess = graph.surplus(demands.iter().copied());
        excess
            .iter_mut()
            .for_each(|amount| *amount *= direction.sign());
        let mut run = Self {
            direction,
            demands,
            flow: meter.zeros(graph.arcs())?,
            labels: Vec::new(),
            work: 0,
            excess,
            next_link: Vec::new(),
            queue: VecDeque::new(),
            exact_at: 0,
        };
        run.make_labels_exact(graph, meter)?;
        Ok(run)
    }

    /// A forward run may only raise a demand, and a reverse run only lower it.
    pub fn set_demand(&mut self, job: usize, demand: Ticks) {
        let added = (demand - self.demands[job]) * self.direction.sign();
        debug_assert!(added >= 0, "a new shortage would void the labels");
        self.demands[job] = demand;
        self.add_excess(job, added);
    }

    /// Does a bounded amount of work; false once the flow is maximum.
    pub fn step(&mut self, graph: &Graph, meter: &mut Meter) -> Result<bool, Error> {
        if self.work - self.exact_at > graph.arcs() {
            self.make_labels_exact(graph, meter)?;
        }
        let Some(node) = self.queue.pop_front() else {
            return Ok(false);
        };
        let work = self.discharge(graph, node);
        self.work += work;
        meter.spend(work)?;
        Ok(true)
    }

    pub fn finish(&mut self, graph: &Graph, meter: &mut Meter) -> Result<(), Error> {
        while self.step(graph, meter)? {}
        Ok(())
    }

    /// Whether a finished forward run has placed every demand.
    pub fn fits(&self) -> bool {
        self.excess.iter().all(|&amount| amount <= 0)
    }

    /// By node, whether a finished run leaves it on the source side of the largest minimum cut.
    pub fn crowded(&self, graph: &Graph, meter: &mut Meter) -> Result<Vec<bool>, Error> {
        let sign = self.direction.sign();
        let surplus: Vec<Ticks> = self.excess.iter().map(|amount| amount * sign).collect();
        let distances = graph.distances(Direction::Forward, &self.flow, &surplus, meter)?;
        Ok((distances
            .iter()
            .map(|&distance| distance == graph.unreachable()))
        .collect())
    }

    fn make_labels_exact(&mut self, graph: &Graph, meter: &mut Meter) -> Result<(), Error> {
        self.labels = graph.distances(self.direction, &self.flow, &self.excess, meter)?;
        self.exact_at = self.work;
        let nodes = 0..graph.nodes();
        self.next_link = vec![0; nodes.len()];
        self.queue = nodes.filter(|&node| self.is_active(node)).collect();
        Ok(())
    }

    fn add_excess(&mut self, node: usize, amount: Ticks) {
        let was_active = self.is_active(node);
        self.excess[node] += amount;
        if !was_active && self.is_active(node) {
            self.queue.push_back(node);
        }
    }

    fn is_active(&self, node: usize) -> bool {
        self.excess[node] > 0 && (self.labels[node] as usize) < self.labels.len()
    }

    /// Pushes until the node is empty or has to be relabelled; returns the arcs looked at.
    fn discharge(&mut self, graph: &Graph, node: usize) -> usize {
        let (first, degree) = (self.next_link[node], graph.degree(node));
        for nth in first..degree {
            let link = graph.link(node, nth);
            if self.labels[link.other] >= self.labels[node] {
                continue;
            }
            let amount = self.excess[node].min(link.residual(self.direction, &self.flow));
            self.flow[link.arc] += link.sign(self.direction) * amount;
            self.excess[node] -= amount;
            self.add_excess(link.other, amount);
            if self.excess[node] == 0 {
                self.next_link[node] = nth;
                return nth + 1 - first;
            }
        }
        let open = graph
            .links(node)
            .filter(|link| link.residual(self.direction, &self.flow) > 0);
        let lowest = open.map(|link| self.labels[link.other]).min();
        self.labels[node] = lowest
            .map_or(u32::MAX, |label| label + 1)
            .min(graph.unreachable());
        self.next_link[node] = 0;
        if self.is_active(node) {
            self.queue.push_back(node);
        }
        2 * degree - first
    }
}
