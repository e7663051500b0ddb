//! The job–interval network. Nodes are the jobs, then the intervals; an arc joins a job to each
//! interval of its window. The source and the sink are implicit in each node's surplus.

use crate::Error;
use crate::solver::exact::flow::{FlowProblem, Ticks};
use crate::support::Meter;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// Unplaced demand travels towards idle machines.
    Forward,
    /// Idle machine time travels towards unplaced demand.
    Reverse,
}

impl Direction {
    /// What a run in this direction counts as excess, for each unit of surplus.
    pub fn sign(self) -> Ticks {
        match self {
            Self::Forward => 1,
            Self::Reverse => -1,
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Reverse,
            Self::Reverse => Self::Forward,
        }
    }
}

pub struct Graph {
    pub problem: FlowProblem,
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

impl Graph {
    pub fn new(problem: &FlowProblem, meter: &mut Meter) -> Result<Self, Error> {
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
            problem: problem.clone(),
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

    /// By node, the surplus of the empty flow. A job's surplus is its demand that is not placed, an
    /// interval's its load beyond its capacity. Negative amounts are shortages: time that a job has
    /// too much, or machines that idle.
    pub fn surplus(&self, demands: impl Iterator<Item = Ticks>) -> Vec<Ticks> {
        let machines = self.problem.machines.iter().enumerate();
        let idle = machines.map(|(interval, &up)| -self.problem.length(interval) * Ticks::from(up));
        demands.chain(idle).collect()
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
