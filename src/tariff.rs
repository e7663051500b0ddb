//! The price of energy as a function of time.

use std::ops::Range;

use crate::Problem;
use crate::problem::Step;
use crate::support::{Sum, sum};

/// The steps that meet a problem's horizon, with equal neighbours joined. The first and the last
/// reach out for ever, so every moment has a price.
#[derive(Debug, Clone)]
pub(crate) struct Tariff {
    /// Step `i` ends, and step `i + 1` begins, at `edges[i]`.
    edges: Vec<f64>,
    /// c(t), by step. Never empty.
    prices: Vec<f64>,
    /// The integral of the price from the first edge to each edge.
    integrals: Vec<Sum>,
}

impl Tariff {
    /// `None` for a problem without energy prices. Those it has must be valid. Where the horizon
    /// passes the last step, the price is the mean of all steps.
    pub fn of(problem: &Problem) -> Option<Self> {
        let given = problem.energy_prices.as_ref()?;
        let (start, end) = problem.horizon();
        let beyond = beyond_the_last(given);
        let mut steps: Vec<_> = given.iter().chain(&beyond).collect();
        steps.retain(|step| step.start < end && step.end > start);
        steps.sort_by(|a, b| a.start.total_cmp(&b.start));
        steps.dedup_by(|next, kept| next.value == kept.value);
        let edges = steps.iter().skip(1).map(|step| step.start).collect();
        // Adding zero turns −0 into 0.
        let mut prices: Vec<f64> = steps.iter().map(|step| step.value + 0.0).collect();
        if prices.is_empty() {
            prices.push(0.0);
        }
        Some(Self::new(edges, prices))
    }

    /// There must be one price more than there are edges.
    pub fn new(edges: Vec<f64>, prices: Vec<f64>) -> Self {
        let mut integrals = vec![Sum::default(); edges.len()];
        for edge in 1..edges.len() {
            integrals[edge] = integrals[edge - 1];
            integrals[edge].add(prices[edge] * (edges[edge] - edges[edge - 1]));
        }
        Self {
            edges,
            prices,
            integrals,
        }
    }

    /// The same steps with every price taken as positive.
    pub fn magnitudes(&self) -> Self {
        let prices = self.prices.iter().map(|price| price.abs());
        Self::new(self.edges.clone(), prices.collect())
    }

    /// The moments at which the price changes, ascending.
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// By step.
    pub fn prices(&self) -> &[f64] {
        &self.prices
    }

    /// The steps that meet the time from `start` to a later `end`.
    pub fn steps(&self, start: f64, end: f64) -> Range<usize> {
        let first = self.edges.partition_point(|&edge| edge <= start);
        let later = &self.edges[first..];
        // Most stretches end within a few steps.
        let near = later.get(..8).filter(|near| end <= near[7]);
        first..first + near.unwrap_or(later).partition_point(|&edge| edge < end) + 1
    }

    /// When a step begins and ends; infinite at the outer ends.
    pub fn bounds(&self, step: usize) -> (f64, f64) {
        let start = step.checked_sub(1).map(|before| self.edges[before]);
        let end = self.edges.get(step).copied();
        (
            start.unwrap_or(f64::NEG_INFINITY),
            end.unwrap_or(f64::INFINITY),
        )
    }

    /// What a draw of 1 costs from `start` to `end`.
    pub fn over(&self, start: f64, end: f64) -> f64 {
        let steps = self.steps(start, end);
        let (first, last) = (steps.start, steps.end - 1);
        if first == last {
            return self.prices[first] * (end - start);
        }
        self.prices[first] * (self.edges[first] - start)
            + self.integrals[last - 1].since(self.integrals[first])
            + self.prices[last] * (end - self.edges[last - 1])
    }

    /// What a draw of 1 on every machine that is up costs over the problem's horizon.
    pub fn over_machine_time(&self, problem: &Problem) -> f64 {
        let uptime = problem.uptime();
        sum(uptime.map(|(start, end, machines)| machines * self.over(start, end)))
    }
}

/// A step for all time after the last, at the mean by length of all `steps`.
fn beyond_the_last(steps: &[Step]) -> Option<Step> {
    let last = steps.iter().map(|step| step.end).reduce(f64::max)?;
    // Halves cannot overflow.
    let weight = |step: &Step| step.end / 2.0 - step.start / 2.0;
    let mean =
        sum(steps.iter().map(|step| step.value * weight(step))) / sum(steps.iter().map(weight));
    Some(Step::from((last, f64::INFINITY, mean)))
}
