//! The machines: a count, or a list of named groups.

use jiter::Peek;

use super::object::Fields;
use super::reader::{Read, Reader};
use crate::MachineGroup;
use crate::wire::limits::Size;
use crate::wire::machine_ids::MachineIds;
use crate::wire::pointers::At;

#[derive(Default)]
pub(super) struct Machines {
    pub groups: Vec<MachineGroup>,
    pub ids: MachineIds,
    pub listed: bool,
    outages: usize,
}

impl Machines {
    pub(super) fn counted(count: usize) -> Self {
        let mut machines = Self::default();
        machines.ids.push(String::new(), Some(count));
        machines.groups.push(MachineGroup::new(count));
        machines
    }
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
            machines = Machines::counted(self.count(at)?);
        } else {
            self.reject(at, "a count or a list of machines")?;
        }
        self.limits.check_unnamed_machines(machines.ids.len())?;
        Ok(machines)
    }

    fn machine_group(&mut self, at: &At, machines: &mut Machines) -> Read<MachineGroup> {
        let (mut stem, mut count, mut outages) = (String::new(), None, Vec::new());
        let mut is_asleep = false;
        let fields = Fields {
            required: &["id"],
            optional: &["count", "unavailable", "asleep"],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "id" => reader.id(at, |id| stem.push_str(id))?,
                "count" => count = Some(reader.count(at)?),
                "unavailable" => outages = reader.list(at, Size::Outages, Reader::outage)?,
                "asleep" => is_asleep = reader.flag(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        if count.is_some() {
            stem.push('/');
        }
        machines.ids.push(stem, count);
        machines.outages += outages.len();
        self.limits.check(Size::Outages, machines.outages)?;
        let count = count.unwrap_or(1);
        Ok(MachineGroup {
            count,
            outages,
            is_asleep,
        })
    }

    fn outage(&mut self, at: &At) -> Read<(f64, f64)> {
        let (mut start, mut end) = (f64::NAN, f64::NAN);
        let fields = Fields {
            required: &["start", "end"],
            optional: &[],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "start" => start = reader.time(at)?,
                "end" => end = reader.time(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok((start, end))
    }
}
