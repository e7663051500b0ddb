//! The claims, and what has been decided about them.

use crate::Error;
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{MaxTree, Meter, Sum};

#[derive(Debug, Clone, Copy)]
pub struct Claim {
    /// Index into the part's jobs.
    pub job: usize,
    /// The machine time that the job would have in all.
    pub time: f64,
}

/// A claim's place in the order.
pub type Turn = u32;

pub struct Claims<'a> {
    whole: &'a Part,
    /// By slot of the whole, the length of those before it.
    length_before: Vec<Sum>,
    claims: &'a [Claim],
    /// By job, the machine time it has.
    pub times: &'a mut [f64],
    /// By job, its claim while that is undecided.
    turns: Vec<Option<Turn>>,
    /// By job, the end of its window while its claim is undecided.
    undecided: MaxTree,
    /// By turn.
    pub granted: Vec<bool>,
}

impl<'a> Claims<'a> {
    pub fn new(whole: &'a Part, times: &'a mut [f64], claims: &'a [Claim]) -> Self {
        let mut turns = vec![None; times.len()];
        for (claim, turn) in claims.iter().zip(0..) {
            turns[claim.job] = Some(turn);
        }
        let jobs = whole.jobs.iter().zip(&turns);
        let ends = jobs.map(|(job, turn)| turn.map_or(MaxTree::ABSENT, |_| job.to.into()));
        Self {
            whole,
            length_before: whole.length_before(),
            claims,
            times,
            undecided: MaxTree::new(ends),
            turns,
            granted: vec![false; claims.len()],
        }
    }

    /// The turn and the time of a job's claim, unless it has none that is undecided.
    pub fn of(&self, job: u32) -> Option<(Turn, f64)> {
        self.turns[job as usize].map(|turn| (turn, self.claims[turn as usize].time))
    }

    pub fn decide(&mut self, turn: Turn, granted: bool) {
        let claim = self.claims[turn as usize];
        self.turns[claim.job] = None;
        self.undecided.set(claim.job, MaxTree::ABSENT);
        self.granted[turn as usize] = granted;
        if granted {
            self.times[claim.job] = claim.time;
        }
    }

    /// A finished group's slots are nearly full. Refuses every claim, in the group or not, that
    /// needs more of them than the demands of `grid` leave. Otherwise each would take flows of its
    /// own to find the same group again, which made dropping up to a hundred times slower.
    pub fn refuse_beyond(
        &mut self,
        part: &Part,
        grid: &Grid,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let [first, last] = [0, part.slots.len() - 1].map(|slot| part.slots[slot].interval);
        let spare = grid.spare().max(0) as f64 / grid.scale + NEGLIGIBLE * grid.time(grid.supply);
        let ticks_before = |interval: u32| {
            grid.flow.bounds[part.slots.partition_point(|slot| slot.interval < interval)]
        };
        let jobs = &self.whole.jobs;
        let mut next = 0;
        while let Some(index) = self.undecided.next_above(next, i64::from(first))
            && jobs[index].from <= last
            && let Some((turn, time)) = self.of(index as u32)
        {
            meter.spend(1)?;
            let job = &jobs[index];
            let window =
                self.length_before[job.to as usize].since(self.length_before[job.from as usize]);
            let inside = grid.time(ticks_before(job.to) - ticks_before(job.from));
            let width = f64::from(job.width);
            let outside = (job.owned + width * window) * (1.0 + NEGLIGIBLE) - width * inside;
            if time - self.times[index].max(outside) > spare {
                self.decide(turn, false);
            }
            next = index + 1;
        }
        Ok(())
    }
}
