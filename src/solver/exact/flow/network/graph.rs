//! The job–interval network. Nodes are the jobs, then the intervals; an arc joins a job to each
//! interval of its window. The source and the sink are implicit in each node's surplus.

use super::push_relabel::Direction;
use crate::Error;
use crate::solver::exact::flow::{FlowProblem, Ticks};
use crate::support::Meter;

pub struct Graph<'a> {
    pub problem: &'a FlowProblem,
    /// Arcs are numbered job by job, in time order. One more entry than jobs.
    first_arc: Vec<usize>,
    /// The jobs open in each interval, one interval after the other.
    open_jobs: Vec<u32>,
    /// One more entry than intervals.
    first_open: Vec<usize>,
}

/// An arc, seen from one of its ends.
#[derive(Clone, Copy)]
pub struct Link {
    pub arc: usize,
    pub other: usize,
    capacity: Ticks,
    from_job: bool,
}

impl Link {
    /// How much more can be sent to the other end.
    pub fn residual(&self, direction: Direction, flow: &[Ticks]) -> Ticks {
        if self.sign(direction) > 0 {
            self.capacity - flow[self.arc]
        } else {
            flow[self.arc]
        }
    }

    /// How sending to the other end changes the job's time in the interval.
    pub fn sign(&self, direction: Direction) -> Ticks {
        if self.from_job == (direction == Direction::Forward) {
            1
        } else {
            -1
        }
    }
}

impl<'a> Graph<'a> {
    pub fn new(problem: &'a FlowProblem, meter: &mut Meter) -> Result<Self, Error> {
        let mut first_arc = vec![0];
        let mut first_open = vec![0; problem.machines.len() + 1];
        for job in &problem.jobs {
            let arcs = (job.to - job.from) as usize;
            meter.spend(arcs)?;
            first_arc.push(first_arc[first_arc.len() - 1] + arcs);
            (job.from..job.to).for_each(|interval| first_open[interval as usize] += 1);
        }
        for interval in 1..first_open.len() {
            first_open[interval] += first_open[interval - 1];
        }
        let mut open_jobs = meter.zeros(first_open[problem.machines.len()])?;
        for (index, job) in problem.jobs.iter().enumerate().rev() {
            meter.spend((job.to - job.from) as usize)?;
            for place in &mut first_open[job.from as usize..job.to as usize] {
                *place -= 1;
                open_jobs[*place] = index as u32;
            }
        }
        Ok(Self {
            problem,
            first_arc,
            open_jobs,
            first_open,
        })
    }

    pub fn jobs(&self) -> usize {
        self.problem.jobs.len()
    }

    pub fn nodes(&self) -> usize {
        self.jobs() + self.problem.machines.len()
    }

    pub fn arcs(&self) -> usize {
        self.open_jobs.len()
    }

    /// Above every true distance.
    pub fn unreachable(&self) -> u32 {
        self.nodes() as u32
    }

    pub fn degree(&self, node: usize) -> usize {
        match node.checked_sub(self.jobs()) {
            None => self.first_arc[node + 1] - self.first_arc[node],
            Some(interval) => self.first_open[interval + 1] - self.first_open[interval],
        }
    }

    #[inline]
    pub fn link(&self, node: usize, nth: usize) -> Link {
        let (job, interval, other) = match node.checked_sub(self.jobs()) {
            None => {
                let interval = self.problem.jobs[node].from as usize + nth;
                (node, interval, self.jobs() + interval)
            }
            Some(interval) => {
                let job = self.open_jobs[self.first_open[interval] + nth] as usize;
                (job, interval, job)
            }
        };
        let demand = &self.problem.jobs[job];
        Link {
            arc: self.first_arc[job] + interval - demand.from as usize,
            other,
            capacity: self.problem.length(interval) * Ticks::from(demand.width),
            from_job: node == job,
        }
    }

    pub fn links(&self, node: usize) -> impl Iterator<Item = Link> {
        (0..self.degree(node)).map(move |nth| self.link(node, nth))
    }

    /// For a job, the demand that is not placed; for an interval, the load beyond its capacity.
    /// Negative amounts are shortages: time a job has too much, or machines that idle.
    pub fn surplus(&self, flow: &[Ticks], meter: &mut Meter) -> Result<Vec<Ticks>, Error> {
        let problem = self.problem;
        let capacities = (problem.machines.iter().enumerate())
            .map(|(interval, &machines)| -problem.length(interval) * Ticks::from(machines));
        let demands = problem.jobs.iter().map(|job| job.amount);
        let mut surplus: Vec<Ticks> = demands.chain(capacities).collect();
        for job in 0..self.jobs() {
            meter.spend(self.degree(job))?;
            for link in self.links(job) {
                surplus[job] -= flow[link.arc];
                surplus[link.other] += flow[link.arc];
            }
        }
        Ok(surplus)
    }

    /// Each node's distance, along arcs with room, to a node whose `excess` is negative.
    pub fn distances(
        &self,
        direction: Direction,
        flow: &[Ticks],
        excess: &[Ticks],
        meter: &mut Meter,
    ) -> Result<Vec<u32>, Error> {
        let mut distances = vec![self.unreachable(); self.nodes()];
        let mut queue: Vec<usize> = (0..self.nodes()).filter(|&node| excess[node] < 0).collect();
        queue.iter().for_each(|&node| distances[node] = 0);
        let mut next = 0;
        while let Some(&node) = queue.get(next) {
            next += 1;
            meter.spend(self.degree(node))?;
            for link in self.links(node) {
                if distances[link.other] == self.unreachable()
                    && link.residual(direction.opposite(), flow) > 0
                {
                    distances[link.other] = distances[node] + 1;
                    queue.push(link.other);
                }
            }
        }
        Ok(distances)
    }
}
