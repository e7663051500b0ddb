//! A schedule to verify, in the form of an answer's `machines`.

use super::object::Fields;
use super::reader::{Read, Reader};
use crate::Segment;
use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::wire::schema::ViolationKind;
use crate::wire::verification::Strays;
use crate::wire::{Refusal, Request, Verification};

const SEGMENTS_BETWEEN_POLLS: usize = 1 << 14;

/// Segments by machine id. Until they are resolved, a segment's `job` is a place in `job_ids`.
#[derive(Default)]
pub(super) struct NamedSchedule {
    machines: Vec<(String, Vec<Segment>)>,
    job_ids: Names,
}

impl Reader<'_> {
    pub(super) fn named_schedule(&mut self, at: &At) -> Read<NamedSchedule> {
        let mut job_ids = Names::default();
        let machines = self.list(at, Size::Machines, |reader, at| {
            let (mut machine, mut segments) = (String::new(), Vec::new());
            let fields = Fields {
                required: &["id", "segments"],
                optional: &[],
            };
            reader.open_object(at, fields, |reader, name, at| {
                match name {
                    "id" => reader.id(at, |id| machine.push_str(id))?,
                    "segments" => segments = reader.segments(at, &mut job_ids)?,
                    _ => reader.skip()?,
                }
                Ok(())
            })?;
            Ok((machine, segments))
        })?;
        Ok(NamedSchedule { machines, job_ids })
    }

    fn segments(&mut self, at: &At, job_ids: &mut Names) -> Read<Vec<Segment>> {
        self.list(at, Size::Segments, |reader, at| {
            reader.limits.check(Size::Segments, job_ids.len() + 1)?;
            let mut segment = Segment::new(job_ids.len(), f64::NAN, f64::NAN, f64::NAN);
            let fields = Fields {
                required: &["job", "start", "end", "speed"],
                optional: &["label"],
            };
            reader.open_object(at, fields, |reader, name, at| {
                match name {
                    "job" => reader.id_into(at, job_ids)?,
                    "start" => segment.start = reader.number(at)?,
                    "end" => segment.end = reader.number(at)?,
                    "speed" => segment.speed = reader.number(at)?,
                    "label" => reader.id(at, |_| ())?,
                    _ => reader.skip()?,
                }
                Ok(())
            })?;
            Ok(segment)
        })
    }
}

impl NamedSchedule {
    /// Turns the names of a schedule that was read without faults into positions in `request`.
    pub(super) fn resolve(self, request: Request) -> Result<Verification, Refusal> {
        (request.limits).check(Size::Machines, request.machine_ids.len())?;
        let stop = &request.options.stop;
        let (job_index, machine_index) =
            (request.job_ids.index(stop)?, request.machine_ids.index());
        let mut machines = vec![Vec::new(); request.machine_ids.len()];
        let mut strays = Strays::default();
        for (machine_id, segments) in self.machines {
            let machine = machine_index.find(&machine_id);
            for segment in segments {
                if segment.job % SEGMENTS_BETWEEN_POLLS == 0 {
                    Refusal::if_stopped(stop)?;
                }
                let job_id = self.job_ids.get(segment.job);
                let mut stray = |kind| strays.report(kind, job_id, &machine_id, &segment);
                match (machine, job_index.get(job_id)) {
                    (Some(machine), Some(&job)) => {
                        machines[machine].push(Segment { job, ..segment })
                    }
                    (Some(_), None) => stray(ViolationKind::UnknownJob),
                    (None, _) => stray(ViolationKind::UnknownMachine),
                }
            }
        }
        Ok(Verification {
            request,
            machines,
            strays,
        })
    }
}
