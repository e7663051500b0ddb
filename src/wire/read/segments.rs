//! A schedule to verify, in the form of an answer's `machines`.

use super::object::Fields;
use super::reader::{Read, Reader};
use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::wire::schema::ViolationKind;
use crate::wire::verification::Strays;
use crate::wire::{Refusal, Request, Verification};
use crate::{Segment, SleepPeriod};

const SEGMENTS_BETWEEN_POLLS: usize = 1 << 14;

/// Segments by machine id. Until they are resolved, a segment's `job` is a place in `job_ids`.
#[derive(Default)]
pub(super) struct NamedSchedule {
    machines: Vec<NamedMachine>,
    job_ids: Names,
}

#[derive(Default)]
struct NamedMachine {
    id: String,
    segments: Vec<Segment>,
    sleeps: Vec<SleepPeriod>,
}

impl Reader<'_> {
    pub(super) fn named_schedule(&mut self, at: &At) -> Read<NamedSchedule> {
        let mut job_ids = Names::default();
        let mut sleeps_read = 0;
        let machines = self.list(at, Size::Machines, |reader, at| {
            let mut machine = NamedMachine::default();
            let fields = Fields {
                required: &["id", "segments"],
                optional: &["sleeps"],
            };
            reader.open_object(at, fields, |reader, name, at| {
                match name {
                    "id" => reader.id(at, |id| machine.id.push_str(id))?,
                    "segments" => machine.segments = reader.segments(at, &mut job_ids)?,
                    "sleeps" => {
                        machine.sleeps = reader.list(at, Size::Segments, Reader::sleep_period)?
                    }
                    _ => reader.skip()?,
                }
                Ok(())
            })?;
            sleeps_read += machine.sleeps.len();
            reader.limits.check(Size::Segments, sleeps_read)?;
            Ok(machine)
        })?;
        Ok(NamedSchedule { machines, job_ids })
    }

    fn sleep_period(&mut self, at: &At) -> Read<SleepPeriod> {
        let mut sleep = SleepPeriod::new(f64::NAN, f64::NAN);
        let fields = Fields {
            required: &["start", "end"],
            optional: &[],
        };
        self.open_object(at, fields, |reader, name, at| {
            match name {
                "start" => sleep.start = reader.time(at)?,
                "end" => sleep.end = reader.time(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(sleep)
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
                    "start" => segment.start = reader.time(at)?,
                    "end" => segment.end = reader.time(at)?,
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
        let mut sleeps = vec![Vec::new(); machines.len()];
        for named in self.machines {
            let machine = machine_index.find(&named.id);
            for sleep in named.sleeps {
                match machine {
                    Some(machine) => sleeps[machine].push(sleep),
                    None => strays.report(
                        ViolationKind::UnknownMachine,
                        "",
                        &named.id,
                        (sleep.start, sleep.end),
                    ),
                }
            }
            for segment in named.segments {
                if segment.job % SEGMENTS_BETWEEN_POLLS == 0 {
                    Refusal::if_stopped(stop)?;
                }
                let job_id = self.job_ids.get(segment.job);
                let time = (segment.start, segment.end);
                let mut stray = |kind| strays.report(kind, job_id, &named.id, time);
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
            sleeps,
            strays,
        })
    }
}
