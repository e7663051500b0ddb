//! The first-in, first-out push–relabel algorithm of Goldberg and Tarjan.
//!
//! Labels only rise and stay below V, so there are O(V²) passes over the queue, each with at
//! most one push per node that does not fill its arc: **O(V³)**. A search that makes the labels
//! exact runs only after as much work as it costs, which keeps the bound.
//!
//! It starts from any flow within the arc capacities, and moves excess until none can reach a
//! shortage. Excess that is left stays where it is, since only the cut is wanted then.

use std::collections::VecDeque;

use super::graph::Graph;
use crate::Error;
use crate::solver::exact::flow::Ticks;
use crate::support::Meter;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// Unplaced demand travels towards idle machines.
    Forward,
    /// Idle machine time travels towards unplaced demand.
    Reverse,
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Reverse,
            Self::Reverse => Self::Forward,
        }
    }
}

pub struct PushRelabel<'a> {
    graph: &'a Graph<'a>,
    pub direction: Direction,
    pub flow: Vec<Ticks>,
    pub labels: Vec<u32>,
    /// Arcs looked at so far.
    pub work: usize,
    excess: Vec<Ticks>,
    next_link: Vec<usize>,
    queue: VecDeque<usize>,
    /// The value of `work` when the labels were last made exact, if they have been.
    exact_at: Option<usize>,
}

impl<'a> PushRelabel<'a> {
    /// Goes on from `labels` if there are any.
    pub fn new(
        graph: &'a Graph<'a>,
        direction: Direction,
        flow: Vec<Ticks>,
        labels: Option<Vec<u32>>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut excess = graph.surplus(&flow, meter)?;
        if direction == Direction::Reverse {
            excess.iter_mut().for_each(|amount| *amount = -*amount);
        }
        let mut run = Self {
            graph,
            direction,
            flow,
            labels: labels.unwrap_or_default(),
            work: 0,
            excess,
            next_link: Vec::new(),
            queue: VecDeque::new(),
            exact_at: None,
        };
        if run.labels.is_empty() {
            run.make_labels_exact(meter)?;
        } else {
            run.restart_queue();
        }
        Ok(run)
    }

    /// Does a bounded amount of work; false once the flow is maximum.
    pub fn step(&mut self, meter: &mut Meter) -> Result<bool, Error> {
        let since_exact = self.work - self.exact_at.unwrap_or(0);
        if since_exact < self.graph.arcs()
            && let Some(node) = self.queue.pop_front()
        {
            let work = self.discharge(node);
            self.work += work;
            meter.spend(work)?;
            return Ok(true);
        }
        // Rounding can leave carried labels too high, so only exact ones may end the run.
        if self.exact_at != Some(self.work) {
            self.make_labels_exact(meter)?;
        }
        Ok(!self.queue.is_empty())
    }

    fn make_labels_exact(&mut self, meter: &mut Meter) -> Result<(), Error> {
        self.labels = (self.graph).distances(self.direction, &self.flow, &self.excess, meter)?;
        self.exact_at = Some(self.work);
        self.restart_queue();
        Ok(())
    }

    fn restart_queue(&mut self) {
        let nodes = 0..self.graph.nodes();
        self.next_link = vec![0; nodes.len()];
        self.queue = nodes.filter(|&node| self.is_active(node)).collect();
    }

    fn is_active(&self, node: usize) -> bool {
        self.excess[node] > 0 && self.labels[node] < self.graph.unreachable()
    }

    /// Pushes until the node is empty or has to be relabelled; returns the arcs looked at.
    fn discharge(&mut self, node: usize) -> usize {
        let (first, degree) = (self.next_link[node], self.graph.degree(node));
        for nth in first..degree {
            let link = self.graph.link(node, nth);
            if self.labels[link.other] >= self.labels[node] {
                continue;
            }
            let amount = self.excess[node].min(link.residual(self.direction, &self.flow));
            let was_active = self.is_active(link.other);
            self.flow[link.arc] += link.sign(self.direction) * amount;
            self.excess[node] -= amount;
            self.excess[link.other] += amount;
            if !was_active && self.is_active(link.other) {
                self.queue.push_back(link.other);
            }
            if self.excess[node] == 0 {
                self.next_link[node] = nth;
                return nth + 1 - first;
            }
        }
        let open =
            (self.graph.links(node)).filter(|link| link.residual(self.direction, &self.flow) > 0);
        let lowest = open.map(|link| self.labels[link.other]).min();
        self.labels[node] = lowest.map_or(self.graph.unreachable(), |label| label + 1);
        self.next_link[node] = 0;
        if self.is_active(node) {
            self.queue.push_back(node);
        }
        2 * degree - first
    }
}
