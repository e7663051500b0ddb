//! A group of jobs that compete for the same machine time, and how it falls apart.
//!
//! A part keeps only the intervals in which its jobs could use more machines than are free.
//! In the others every open job *owns* all the machines it can use, whatever else happens.

use crate::Error;
use crate::solver::restate::instance::Instance;
use crate::support::{Meter, Sum};

/// A job within a part, open in the part's slots `from..to`.
#[derive(Debug, Clone, Copy)]
pub struct PartJob {
    /// Index into [`Instance::jobs`].
    pub index: u32,
    pub from: u32,
    pub to: u32,
    pub width: u32,
    /// Index into [`Part::curves`].
    pub curve: u32,
    pub work: f64,
    /// Machine time it has outside the part's slots.
    pub owned: f64,
}

/// An interval of the instance, with the machines that dearer jobs leave free.
#[derive(Debug, Clone, Copy)]
pub struct Slot {
    pub interval: u32,
    pub machines: u32,
    pub length: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Part {
    /// In the instance's order, so by `from`.
    pub jobs: Vec<PartJob>,
    pub slots: Vec<Slot>,
    /// The instance's curves that the jobs use.
    pub curves: Vec<u32>,
}

/// What is left of some of a part's jobs once they own all they can.
#[derive(Default)]
pub struct Pieces {
    /// Independent of each other, in time order.
    pub parts: Vec<Part>,
    /// Jobs that compete with nobody: they have their `owned` time and can get no more.
    pub loners: Vec<PartJob>,
}

impl Part {
    /// All jobs and intervals. Not yet a part in the strict sense: see [`Self::shrink`].
    pub fn whole(instance: &Instance) -> Self {
        let jobs = instance.jobs.iter().zip(0..).map(|(job, index)| PartJob {
            index,
            from: job.from,
            to: job.to,
            width: job.width,
            curve: job.curve,
            work: job.work,
            owned: 0.0,
        });
        let slots = instance.times.windows(2).zip(&instance.machines).zip(0..);
        let slots = slots.map(|((times, &machines), interval)| Slot {
            interval,
            machines,
            length: times[1] - times[0],
        });
        Self {
            jobs: jobs.collect(),
            slots: slots.collect(),
            curves: (0..instance.curves.len() as u32).collect(),
        }
    }

    /// For each slot and for the end, the length of the slots before.
    pub fn length_before(&self) -> Vec<Sum> {
        let mut before = vec![Sum::default(); self.slots.len() + 1];
        for (index, slot) in self.slots.iter().enumerate() {
            before[index + 1] = before[index];
            before[index + 1].add(slot.length);
        }
        before
    }

    /// Lets the chosen jobs own what they can, and splits them into connected parts.
    ///
    /// The slots are left with the machines that these jobs cannot use, so a second call
    /// gives the other jobs what remains. `on_owned` hears of each interval they own.
    pub fn shrink(
        &mut self,
        chosen: impl Fn(usize) -> bool,
        mut on_owned: impl FnMut(u32),
        meter: &mut Meter,
    ) -> Result<Pieces, Error> {
        let chosen_jobs = || {
            let all = self.jobs.iter().enumerate();
            all.filter_map(|(index, job)| chosen(index).then_some(job))
        };
        let mut width_change = vec![0_i64; self.slots.len() + 1];
        for job in chosen_jobs() {
            width_change[job.from as usize] += i64::from(job.width);
            width_change[job.to as usize] -= i64::from(job.width);
        }

        meter.spend(self.jobs.len())?;
        let mut contested = Vec::with_capacity(self.slots.len());
        // For each slot: how many contested and how many owned ones lie before it.
        let mut before = Vec::with_capacity(width_change.len());
        let (mut open, mut owned) = (0, Sum::default());
        // For each owned slot and for the end: the owned length before it.
        let mut owned_before = vec![owned];
        for (slot, change) in self.slots.iter_mut().zip(width_change) {
            before.push((contested.len() as u32, owned_before.len() as u32 - 1));
            open += change;
            if open == 0 || slot.machines == 0 {
                continue;
            }
            if open <= i64::from(slot.machines) {
                slot.machines -= open as u32;
                owned.add(slot.length);
                owned_before.push(owned);
                on_owned(slot.interval);
            } else {
                contested.push(*slot);
                slot.machines = 0;
            }
        }
        before.push((contested.len() as u32, owned_before.len() as u32 - 1));

        meter.spend(self.slots.len())?;
        let mut loners = Vec::new();
        let mut rivals = Vec::with_capacity(self.jobs.len());
        for job in chosen_jobs() {
            let (from, first_owned) = before[job.from as usize];
            let (to, end_owned) = before[job.to as usize];
            let length = owned_before[end_owned as usize].since(owned_before[first_owned as usize]);
            let owned = job.owned + f64::from(job.width) * length;
            let job = PartJob {
                from,
                to,
                owned,
                ..*job
            };
            if from == to {
                loners.push(job);
            } else {
                rivals.push(job);
            }
        }
        meter.spend(rivals.len())?;
        let parts = self.connected(&rivals, &contested);
        Ok(Pieces { parts, loners })
    }

    /// Splits `jobs` wherever no window spans the gap between two slots.
    fn connected(&self, mut jobs: &[PartJob], slots: &[Slot]) -> Vec<Part> {
        let mut parts = Vec::new();
        // For each curve: the last part that uses it, and its index there.
        let mut seen = vec![(usize::MAX, 0); self.curves.len()];
        while let Some(first) = jobs.first() {
            let (start, mut end, mut size) = (first.from, first.to, 1);
            while let Some(next) = jobs.get(size).filter(|next| next.from < end) {
                end = end.max(next.to);
                size += 1;
            }
            let mut curves = Vec::new();
            let renumbered = jobs[..size].iter().map(|job| {
                let seen = &mut seen[job.curve as usize];
                if seen.0 != parts.len() {
                    *seen = (parts.len(), curves.len() as u32);
                    curves.push(self.curves[job.curve as usize]);
                }
                PartJob {
                    from: job.from - start,
                    to: job.to - start,
                    curve: seen.1,
                    ..*job
                }
            });
            parts.push(Part {
                jobs: renumbered.collect(),
                slots: slots[start as usize..end as usize].to_vec(),
                curves,
            });
            jobs = &jobs[size..];
        }
        parts
    }
}
