//! Step 1 of the decomposition under energy prices: the θ at which a part's machines do its work.
//!
//! As without prices, jobs that the time they own already serves are set aside, and jobs that need
//! more than their whole window yields are pinned to it, in rounds (Bitran and Hax).

use super::clearing::{self, Undecided};
use super::owned::OwnedTime;
use super::supply::{Clearing, StepTimes};
use crate::Error;
use crate::solver::exact::decompose::Bracket;
use crate::solver::exact::part::{Part, PartJob};
use crate::solver::restate::range;
use crate::solver::restate::response::Response;
use crate::solver::tolerance::{NEGLIGIBLE, ROUNDING};
use crate::support::{Meter, Sum, sum};

/// What all parts know of the price steps.
pub struct Steps<'a> {
    pub prices: &'a [f64],
    pub response: &'a Response,
    /// By interval.
    pub step_of: Vec<u32>,
    pub owned: OwnedTime,
}

/// Where a job's own θ lies beside that of its part.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// At or below: the time it owns is enough.
    Served,
    Free,
    /// At or above: it needs all of its window.
    Pinned,
}

/// The search for one part's θ.
pub struct Rounds<'a> {
    steps: &'a Steps<'a>,
    part: &'a Part,
    /// The first of the steps that the jobs' windows meet; the lists by step begin there.
    first_step: usize,
    /// By step.
    speeds: Vec<f64>,
    /// By slot, the machines that the pinned jobs leave.
    machines: Vec<i64>,
    /// By job.
    pub sides: Vec<Side>,
    pub owned_work: Vec<f64>,
    /// The most machines that any slot has, and so that a job can use.
    most_machines: u32,
}

impl<'a> Rounds<'a> {
    pub fn new(steps: &'a Steps<'a>, part: &'a Part) -> Self {
        let windows = || (part.jobs.iter()).map(|job| &steps.owned.steps[job.index as usize]);
        let first_step = windows().map(|steps| steps.start).min().unwrap_or(0) as usize;
        let last_step = windows().map(|steps| steps.end).max().unwrap_or(0) as usize;
        let machines = || part.slots.iter().map(|slot| slot.machines);
        Self {
            steps,
            part,
            first_step,
            speeds: vec![0.0; last_step - first_step],
            machines: machines().map(i64::from).collect(),
            sides: vec![Side::Free; part.jobs.len()],
            owned_work: vec![0.0; part.jobs.len()],
            most_machines: machines().max().unwrap_or(1),
        }
    }

    /// Returns θ, and leaves the speeds, sides and owned work that go with it.
    pub fn balance(&mut self, meter: &mut Meter) -> Result<f64, Error> {
        let (mut undecided, mut floor) = (Undecided::new(), None);
        loop {
            let clearing = self.clear(floor, &mut undecided, meter)?;
            let price = clearing.work_price();
            let misfits = self.misfits();
            if misfits.is_empty() {
                return Ok(price);
            }
            // θ must rise if the jobs with too much outweigh those with too little, and fall if
            // not. The jobs that this takes further past their bound stay there.
            // Where the two are level, as when the slots yield nothing, it has to rise.
            let lacking = || misfits.iter().map(|&(_, lacking)| lacking);
            let surplus = -sum(lacking().filter(|&lacking| lacking < 0.0));
            let must_rise = sum(lacking()) <= NEGLIGIBLE * surplus;
            for &(job, lacking) in &misfits {
                match (must_rise, lacking > 0.0) {
                    (true, false) => self.sides[job] = Side::Served,
                    (false, true) => self.sides[job] = Side::Pinned,
                    _ => {}
                }
            }
            floor = must_rise.then_some(clearing).or(floor);
            // Pinned jobs that do not fit beside each other are a case for the flow.
            let goes_on = must_rise || self.leave_machines_to_pinned();
            if !goes_on || !self.sides.contains(&Side::Free) {
                return Ok(price);
            }
        }
    }

    /// Sets the speeds at which the free jobs' work is done in all the time there is for them.
    /// Lower speeds than those of `floor` might do that too, but would not serve the other jobs.
    fn clear(
        &mut self,
        floor: Option<Clearing>,
        undecided: &mut Undecided,
        meter: &mut Meter,
    ) -> Result<Clearing, Error> {
        let (steps, mut work) = (self.steps, Sum::default());
        let mut times = vec![Sum::default(); self.speeds.len()];
        for (slot, &machines) in self.part.slots.iter().zip(&self.machines) {
            times[self.step_of(slot.interval)].add(slot.length * machines as f64);
        }
        for (job, _) in self.jobs().filter(|&(_, side)| side == Side::Free) {
            work.add(job.work);
            let (first, owned) = self.owned(job);
            (times[first..].iter_mut().zip(owned)).for_each(|(time, owned)| time.add(owned));
            meter.spend(steps.owned.steps[job.index as usize].len())?;
        }
        let times: Vec<f64> = times.into_iter().map(Sum::value).collect();
        let supply = StepTimes {
            response: steps.response,
            prices: &steps.prices[self.first_step..][..times.len()],
            times: &times,
        };
        let clearing = clearing::clear(&supply, work.value(), Bracket::ANY, undecided, meter)?;
        let clearing = floor.filter(|&floor| floor > clearing).unwrap_or(clearing);
        meter.spend(times.len() + self.part.slots.len())?;
        if clearing.work_price() == f64::INFINITY {
            // Everyone exceeds the top speed by one factor, as without prices.
            let needed = work.value() / sum(times.iter().copied());
            self.speeds.fill(needed.max(steps.response.top_speed));
        } else {
            for (step, speed) in self.speeds.iter_mut().enumerate() {
                meter.spend(steps.response.effort)?;
                *speed = supply.speed(&clearing, step);
            }
        }
        let slots = self.part.slots.iter().zip(self.slot_speeds());
        let supply = slots.map(|(slot, speed)| slot.length * speed * f64::from(self.most_machines));
        if !(supply.sum::<f64>() + self.speeds.iter().sum::<f64>()).is_finite() {
            return Err(range::total_overflows());
        }
        Ok(clearing)
    }

    /// Updates the owned work. Returns the free jobs that lack work even with all of their slots,
    /// and with a negative amount those that own too much.
    fn misfits(&mut self) -> Vec<(usize, f64)> {
        let mut before = vec![Sum::default(); self.part.slots.len() + 1];
        for (index, (slot, speed)) in self.part.slots.iter().zip(self.slot_speeds()).enumerate() {
            before[index + 1] = before[index];
            before[index + 1].add(slot.length * speed);
        }
        let mut misfits = Vec::new();
        for (index, job) in self.part.jobs.iter().enumerate() {
            if self.sides[index] == Side::Pinned {
                continue;
            }
            let (first, owned) = self.owned(job);
            let owned_work = sum(owned
                .zip(&self.speeds[first..])
                .map(|(time, speed)| time * speed));
            self.owned_work[index] = owned_work;
            let window = before[job.to as usize].since(before[job.from as usize]);
            let room = f64::from(job.width.min(self.most_machines)) * window;
            let needed = job.work - owned_work;
            let lacking = needed - needed.max(0.0).min(room);
            if self.sides[index] == Side::Free && lacking.abs() > ROUNDING * job.work {
                misfits.push((index, lacking));
            }
        }
        misfits
    }

    /// False if the pinned jobs take more machines than some slot has.
    fn leave_machines_to_pinned(&mut self) -> bool {
        let mut change = vec![0; self.machines.len() + 1];
        for (job, _) in self.jobs().filter(|&(_, side)| side == Side::Pinned) {
            let width = i64::from(job.width.min(self.most_machines));
            change[job.from as usize] += width;
            change[job.to as usize] -= width;
        }
        let mut pinned = 0;
        for ((left, slot), change) in self.machines.iter_mut().zip(&self.part.slots).zip(change) {
            pinned += change;
            *left = i64::from(slot.machines) - pinned;
        }
        self.machines.iter().all(|&left| left >= 0)
    }

    fn jobs(&self) -> impl Iterator<Item = (&'a PartJob, Side)> {
        self.part.jobs.iter().zip(self.sides.iter().copied())
    }

    /// Where a job's window begins among the part's steps, and the time it owns in each from there.
    fn owned(&self, job: &PartJob) -> (usize, impl Iterator<Item = f64> + use<'a>) {
        let (owned, index) = (&self.steps.owned, job.index as usize);
        let count = if job.owned > 0.0 { usize::MAX } else { 0 };
        let first = owned.steps[index].start as usize - self.first_step;
        (first, owned.of(index).take(count))
    }

    fn step_of(&self, interval: u32) -> usize {
        self.steps.step_of[interval as usize] as usize - self.first_step
    }

    pub fn slot_speeds(&self) -> impl Iterator<Item = f64> {
        (self.part.slots.iter()).map(|slot| self.speeds[self.step_of(slot.interval)])
    }
}
