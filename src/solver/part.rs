//! A group of jobs that compete for the same machine time, and how it falls apart.
//!
//! A part keeps only the intervals in which its jobs could use more machines than are free.
//! In the others every open job *owns* all the machines it can use, whatever else happens.

use super::instance::Instance;
use super::support::{Meter, Sum};
use crate::Error;

/// A job within a part, open in the part's slots `from..to`.
#[derive(Debug, Clone, Copy)]
pub struct Member {
    pub task: u32,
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
    pub members: Vec<Member>,
    pub slots: Vec<Slot>,
    /// The instance's curves that the members use.
    pub curves: Vec<u32>,
}

/// What is left of some of a part's jobs once they own all they can.
#[derive(Default)]
pub struct Pieces {
    /// Independent of each other, in time order.
    pub parts: Vec<Part>,
    /// Jobs that compete with nobody: they have their `owned` time and can get no more.
    pub loners: Vec<Member>,
}

impl Part {
    /// All jobs and intervals. Not yet a part in the strict sense: see [`Self::shrink`].
    pub fn whole(instance: &Instance) -> Self {
        let members = instance.tasks.iter().zip(0..).map(|(task, index)| Member {
            task: index,
            from: task.from,
            to: task.to,
            width: task.width,
            curve: task.curve,
            work: task.work,
            owned: 0.0,
        });
        let slots = instance.times.windows(2).zip(&instance.machines).zip(0..);
        let slots = slots.map(|((times, &machines), interval)| Slot {
            interval,
            machines,
            length: times[1] - times[0],
        });
        Self {
            members: members.collect(),
            slots: slots.collect(),
            curves: (0..instance.curves.len() as u32).collect(),
        }
    }

    /// Lets the chosen members own what they can, and splits them into connected parts.
    ///
    /// The slots are left with the machines that these members cannot use, so a second call
    /// gives the other members what remains. `on_owned` hears of each interval they own.
    pub fn shrink(
        &mut self,
        chosen: impl Fn(usize) -> bool,
        mut on_owned: impl FnMut(u32),
        meter: &mut Meter,
    ) -> Result<Pieces, Error> {
        let members = || {
            let all = self.members.iter().enumerate();
            all.filter_map(|(index, member)| chosen(index).then_some(member))
        };
        let mut width_change = vec![0_i64; self.slots.len() + 1];
        for member in members() {
            width_change[member.from as usize] += i64::from(member.width);
            width_change[member.to as usize] -= i64::from(member.width);
        }

        meter.spend(self.members.len())?;
        let mut contested = Vec::with_capacity(self.slots.len());
        // For each slot: the contested slots and the owned length before it.
        let mut before = Vec::with_capacity(width_change.len());
        let (mut open, mut owned) = (0, Sum::default());
        for (slot, change) in self.slots.iter_mut().zip(width_change) {
            before.push((contested.len() as u32, owned));
            open += change;
            if open == 0 || slot.machines == 0 {
                continue;
            }
            if open <= i64::from(slot.machines) {
                slot.machines -= open as u32;
                owned.add(slot.length);
                on_owned(slot.interval);
            } else {
                contested.push(*slot);
                slot.machines = 0;
            }
        }
        before.push((contested.len() as u32, owned));

        meter.spend(self.slots.len())?;
        let mut loners = Vec::new();
        let mut rivals = Vec::with_capacity(self.members.len());
        for member in members() {
            let (from, owned_before) = before[member.from as usize];
            let (to, owned_after) = before[member.to as usize];
            let owned = member.owned + f64::from(member.width) * owned_after.since(owned_before);
            let member = Member {
                from,
                to,
                owned,
                ..*member
            };
            if from == to {
                loners.push(member);
            } else {
                rivals.push(member);
            }
        }
        meter.spend(rivals.len())?;
        let parts = self.connected(&rivals, &contested);
        Ok(Pieces { parts, loners })
    }

    /// Splits `members` wherever no window spans the gap between two slots.
    fn connected(&self, mut members: &[Member], slots: &[Slot]) -> Vec<Part> {
        let mut parts = Vec::new();
        // For each curve: the last part that uses it, and its index there.
        let mut seen = vec![(usize::MAX, 0); self.curves.len()];
        while let Some(first) = members.first() {
            let (start, mut end, mut size) = (first.from, first.to, 1);
            while let Some(next) = members.get(size).filter(|next| next.from < end) {
                end = end.max(next.to);
                size += 1;
            }
            let mut curves = Vec::new();
            let renumbered = members[..size].iter().map(|member| {
                let seen = &mut seen[member.curve as usize];
                if seen.0 != parts.len() {
                    *seen = (parts.len(), curves.len() as u32);
                    curves.push(self.curves[member.curve as usize]);
                }
                Member {
                    from: member.from - start,
                    to: member.to - start,
                    curve: seen.1,
                    ..*member
                }
            });
            parts.push(Part {
                members: renumbered.collect(),
                slots: slots[start as usize..end as usize].to_vec(),
                curves,
            });
            members = &members[size..];
        }
        parts
    }
}
