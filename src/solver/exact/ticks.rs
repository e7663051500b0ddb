//! A part's times as integers, so that flows and cuts are exact.

use super::flow::{FlowJob, FlowProblem, Ticks};
use super::part::Part;
use crate::solver::tolerance::{NEGLIGIBLE, ROUNDING};

/// A part as a flow problem, on a scale chosen for that part alone.
pub struct Grid {
    pub flow: FlowProblem,
    /// Ticks per unit of time: a power of two, so that round times stay round.
    pub scale: f64,
    /// Machine time in the part's slots.
    pub supply: Ticks,
    /// By slot, if the slots are [stretched](Self::stretched).
    speeds: Vec<f64>,
}

impl Grid {
    /// Leaves room to add two amounts of machine time without overflow.
    const MOST_TICKS: f64 = (1_u64 << 61) as f64;

    /// The demands start at zero.
    pub fn new(part: &Part) -> Self {
        Self::of_lengths(part, part.slots.iter().map(|slot| slot.length))
    }

    /// Each slot is as long as the work that a machine does in it at its speed, and "time" means
    /// work. A slot at speed 0 keeps one tick, since the flows take no empty interval.
    pub fn stretched(part: &Part, speeds: Vec<f64>) -> Self {
        let lengths = part.slots.iter().zip(&speeds);
        let grid = Self::of_lengths(part, lengths.map(|(slot, speed)| slot.length * speed));
        Self { speeds, ..grid }
    }

    fn of_lengths(part: &Part, lengths: impl Iterator<Item = f64> + Clone) -> Self {
        let length: f64 = lengths.clone().sum();
        let most_machines = part.slots.iter().map(|slot| slot.machines).max();
        let most_machines = most_machines.unwrap_or(1);
        let room = (Self::MOST_TICKS / f64::from(most_machines) / length).min(f64::MAX);
        let scale = f64::from_bits(room.to_bits() >> 52 << 52);

        let mut bounds = Vec::with_capacity(part.slots.len() + 1);
        let (mut now, mut supply) = (0, 0);
        bounds.push(now);
        bounds.extend(part.slots.iter().zip(lengths).map(|(slot, length)| {
            let ticks = nearest(length * scale).max(1);
            supply += ticks * Ticks::from(slot.machines);
            now += ticks;
            now
        }));
        let jobs = part.jobs.iter().map(|job| FlowJob {
            from: job.from,
            to: job.to,
            width: job.width.min(most_machines),
            amount: 0,
            release: bounds[job.from as usize],
            deadline: bounds[job.to as usize],
        });
        let jobs = jobs.collect();
        let flow = FlowProblem {
            bounds,
            machines: part.slots.iter().map(|slot| slot.machines).collect(),
            jobs,
        };
        Self {
            flow,
            scale,
            supply,
            speeds: Vec::new(),
        }
    }

    /// The real time that `ticks` within a slot stand for.
    pub fn real_time(&self, slot: usize, ticks: Ticks) -> f64 {
        let time = self.time(ticks);
        self.speeds.get(slot).map_or(time, |speed| time / speed)
    }

    pub fn time(&self, ticks: Ticks) -> f64 {
        ticks as f64 / self.scale
    }

    pub fn ticks(&self, time: f64) -> Ticks {
        ticks_at_scale(time, self.scale)
    }

    /// The supply less all demands.
    pub fn spare(&self) -> i128 {
        let demands = self.flow.jobs.iter().map(|job| i128::from(job.amount));
        i128::from(self.supply) - demands.sum::<i128>()
    }

    /// Asks for what each job wishes beyond the time it owns, as far as its window allows.
    ///
    /// The wishes are meant to use up the supply at most. Their rounding errors are spread
    /// over the jobs until the total is exact: then a flow that falls short has both a job
    /// that lacks time and a machine that idles, and its cut splits the part.
    pub fn set_demands(&mut self, wishes: &[f64], owned: impl Fn(usize) -> f64) {
        let demand = |grid: &Self, index: usize, factor: f64| {
            let beyond_owned = wishes[index] * factor - owned(index);
            (grid.ticks(beyond_owned)).min(grid.flow.jobs[index].room())
        };
        for index in 0..wishes.len() {
            self.flow.jobs[index].amount = demand(self, index, 1.0);
        }
        let mut spare = self.spare();
        let wished: f64 = wishes.iter().filter(|wish| wish.is_finite()).sum();
        if spare as f64 > NEGLIGIBLE * wished * self.scale {
            // The jobs want less than there is, and not by rounding.
            return;
        }
        let mut stretch = ROUNDING;
        while spare < 0 || (spare > 0 && stretch <= NEGLIGIBLE) {
            let factor = (1.0 + stretch * spare.signum() as f64).max(0.0);
            for index in 0..wishes.len() {
                let step = i128::from(demand(self, index, factor) - self.flow.jobs[index].amount);
                let step = step.clamp(spare.min(0), spare.max(0));
                self.flow.jobs[index].amount += step as Ticks;
                spare -= step;
                if spare == 0 {
                    return;
                }
            }
            stretch *= 16.0;
        }
    }
}

/// Rounds up, so that a job far smaller than its part still gets all it needs.
pub fn ticks_at_scale(time: f64, scale: f64) -> Ticks {
    let exact = (time * scale).max(0.0);
    let whole = exact as Ticks;
    whole.saturating_add(Ticks::from((whole as f64) < exact))
}

/// `f64::round` is a library call on the baseline x86-64.
fn nearest(ticks: f64) -> Ticks {
    (ticks + 0.5) as Ticks
}
