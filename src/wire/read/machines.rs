//! The machines: a count, or a list of named groups.

use jiter::Peek;

use super::reader::{Read, Reader};
use super::shape::Shape;
use crate::MachineGroup;
use crate::wire::limits::Size;
use crate::wire::machine_ids::MachineIds;
use crate::wire::pointers::At;

pub(super) const GROUP: Shape = Shape {
    required: &["id"],
    optional: &["count", "unavailable"],
};
pub(super) const OUTAGE: Shape = Shape {
    required: &["start", "end"],
    optional: &[],
};

#[derive(Default)]
pub(super) struct Machines {
    pub groups: Vec<MachineGroup>,
    pub ids: MachineIds,
    pub listed: bool,
    /// Counted once for every machine that has them.
    pub outages: usize,
    id_bytes: usize,
}

impl Reader<'_> {
    pub(super) fn machines(&mut self, at: &At) -> Read<Machines> {
        let mut machines = Machines::default();
        let kind = self.json.peek()?;
        if kind == Peek::Array {
            machines.listed = true;
            machines.groups = self.list(at, Size::Machines, |reader, at| {
                reader.machine_group(at, &mut machines)
            })?;
        } else if kind.is_num() {
            let count = self.count(at)?;
            machines.ids.push(String::new(), Some(count));
            machines.groups.push(MachineGroup::new(count));
        } else {
            self.reject(at, "a count or a list of machines")?;
        }
        self.limits.check(Size::Machines, machines.ids.len())?;
        Ok(machines)
    }

    fn machine_group(&mut self, at: &At, machines: &mut Machines) -> Read<MachineGroup> {
        let (mut stem, mut count, mut outages) = (String::new(), None, Vec::new());
        self.object(at, &GROUP, |reader, field, at| {
            match field {
                "id" => reader.id(at, |id| stem.push_str(id))?,
                "count" => count = Some(reader.count(at)?),
                "unavailable" => outages = reader.pairs(at, Size::Outages, &OUTAGE)?,
                _ => unreachable!("not in the shape"),
            }
            Ok(())
        })?;
        let (given, count) = (count, count.unwrap_or(1));
        let for_each_machine =
            |total: usize, one: usize| total.saturating_add(one.saturating_mul(count));
        machines.id_bytes = for_each_machine(machines.id_bytes, stem.len());
        machines.outages = for_each_machine(machines.outages, outages.len());
        if given.is_some() {
            stem.push('/');
        }
        machines.ids.push(stem, given);
        self.limits.check(Size::Machines, machines.ids.len())?;
        self.limits.check(Size::MachineIdBytes, machines.id_bytes)?;
        self.limits.check(Size::Outages, machines.outages)?;
        Ok(MachineGroup { count, outages })
    }
}
