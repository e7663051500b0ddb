//! The text of each section of an answer.

use std::ops::Range;

use super::chunks::Section;
use super::output::{LastNumber, Output};
use crate::render::Names;
use crate::wire::schema::{ScheduleStatus, ShadowPrice, SolverUsed, Summary};
use crate::wire::{Request, overload};
use crate::{OnInfeasible, Schedule};

// Lengths without the id, with numbers of full precision, so that a chunk seldom has to grow.
const FIGURES_BYTES: usize = 400;
const JOB_BYTES: usize = 200;
const SEGMENT_BYTES: usize = 96;

pub(super) struct Answer<'a> {
    request: &'a Request,
    schedule: &'a Schedule,
    /// No job id needs escaping, so the check is made once and not for every segment.
    plain_ids: bool,
    mean_id_bytes: usize,
    /// Empty where no level has a label.
    job_labels: Vec<Option<&'a str>>,
}

impl<'a> Answer<'a> {
    pub(super) fn new(request: &'a Request, schedule: &'a Schedule) -> Self {
        let ids = request.job_ids.joined();
        let is_plain = |byte: u8| byte >= b' ' && byte != b'"' && byte != b'\\';
        Self {
            request,
            schedule,
            plain_ids: ids.bytes().all(is_plain),
            mean_id_bytes: ids.len().div_ceil(request.job_ids.len().max(1)),
            job_labels: if request.has_labels() {
                request.job_labels(schedule)
            } else {
                Vec::new()
            },
        }
    }

    pub(super) fn write(&self, sections: &[Section]) -> Vec<u8> {
        let mut out =
            Output::with_capacity(sections.iter().map(|section| self.room(section)).sum());
        for section in sections {
            match section {
                Section::Head => self.head(&mut out),
                Section::Jobs(range) => self.jobs(range, &mut out),
                Section::Unscheduled(range) => self.unscheduled(range, &mut out),
                Section::Segments { machine, range } => self.segments(*machine, range, &mut out),
                Section::Tail => self.tail(&mut out),
            }
        }
        out.into_bytes()
    }

    fn room(&self, section: &Section) -> usize {
        match section {
            Section::Head | Section::Tail => FIGURES_BYTES,
            Section::Jobs(range) | Section::Unscheduled(range) => {
                range.len() * (JOB_BYTES + self.mean_id_bytes)
            }
            Section::Segments { range, .. } => {
                (range.len() + 1) * (SEGMENT_BYTES + self.mean_id_bytes)
            }
        }
    }

    fn head(&self, out: &mut Output) {
        let schedule = self.schedule;
        out.raw(r#"{"solver":"#)
            .value(&SolverUsed::from(schedule.solver));
        out.raw(r#","status":"#)
            .value(&ScheduleStatus::from(schedule.status));
        out.raw(r#","energy":"#).number(schedule.energy);
        out.raw(r#","idle_energy":"#).number(schedule.idle_energy);
        out.raw(r#","lower_bound":"#).number(schedule.lower_bound);
        out.raw(r#","gap":"#).number(schedule.gap);
        out.raw(r#","jobs":"#);
    }

    fn jobs(&self, range: &Range<usize>, out: &mut Output) {
        // Neighbours often share a speed and a price.
        let (mut speed, mut price) = (LastNumber::default(), LastNumber::default());
        let mut work_price = LastNumber::default();
        list(self.schedule.jobs.len(), range, out, |position, out| {
            let plan = &self.schedule.jobs[position];
            self.job_id(plan.job, out.raw(r#"{"id":"#));
            out.raw(r#","speed":"#).recurring(plan.speed, &mut speed);
            out.raw(r#","processing_time":"#)
                .number(plan.processing_time);
            out.raw(r#","energy":"#).number(plan.energy);
            out.raw(r#","start":"#).number(plan.start);
            out.raw(r#","finish":"#).number(plan.finish);
            out.raw(r#","time_price":"#)
                .recurring(plan.time_price, &mut price);
            if let Some((bill, price)) = plan.bill.zip(plan.work_price) {
                out.raw(r#","bill":"#).number(bill);
                out.raw(r#","work_price":"#)
                    .recurring(price, &mut work_price);
            }
            out.optional(
                r#","label":"#,
                self.job_labels.get(plan.job).copied().flatten(),
            );
            out.optional(r#","lateness":"#, plan.lateness);
            if let Some(machines) = self.schedule.job_machines.get(position) {
                let ids = machines
                    .iter()
                    .map(|&machine| self.request.machine_ids.get(machine));
                out.raw(r#","machines":"#).value(&ids.collect::<Vec<_>>());
            }
            out.raw("}");
        });
    }

    fn unscheduled(&self, range: &Range<usize>, out: &mut Output) {
        if self.request.options.on_infeasible == OnInfeasible::Reject {
            return;
        }
        if range.start == 0 {
            out.raw(r#","unscheduled":"#);
        }
        let dropped = &self.schedule.unscheduled;
        list(dropped.len(), range, out, |position, out| {
            out.value(&overload::named(&dropped[position], &self.request.job_ids));
        });
    }

    fn segments(&self, machine: usize, range: &Range<usize>, out: &mut Output) {
        let machines = &self.schedule.machines;
        if range.start == 0 {
            out.raw(if machine == 0 {
                r#","machines":["#
            } else {
                ","
            });
            out.raw(r#"{"id":"#)
                .value(&self.request.machine_ids.get(machine));
            out.raw(r#","segments":"#);
        }
        // A segment mostly starts when the one before it ends.
        let (mut time, mut speed) = (LastNumber::default(), LastNumber::default());
        list(machines[machine].len(), range, out, |position, out| {
            let segment = &machines[machine][position];
            self.job_id(segment.job, out.raw(r#"{"job":"#));
            out.raw(r#","start":"#).recurring(segment.start, &mut time);
            out.raw(r#","end":"#).recurring(segment.end, &mut time);
            out.raw(r#","speed":"#).recurring(segment.speed, &mut speed);
            out.optional(
                r#","label":"#,
                self.request.label(segment.job, segment.speed),
            );
            out.raw("}");
        });
        if range.end == machines[machine].len() {
            self.sleeps(machine, out);
            out.raw(if machine + 1 == machines.len() {
                "}]"
            } else {
                "}"
            });
        }
    }

    fn sleeps(&self, machine: usize, out: &mut Output) {
        let Some(sleeps) = self.schedule.sleeps.get(machine) else {
            return;
        };
        out.raw(r#","sleeps":"#);
        list(sleeps.len(), &(0..sleeps.len()), out, |position, out| {
            out.raw(r#"{"start":"#).number(sleeps[position].start);
            out.raw(r#","end":"#).number(sleeps[position].end).raw("}");
        });
    }

    fn tail(&self, out: &mut Output) {
        out.raw(r#","summary":"#)
            .value(&Summary::of(self.request, self.schedule));
        out.optional(r#","bill":"#, self.schedule.bill);
        out.optional(r#","idle_bill":"#, self.schedule.idle_bill);
        out.optional(r#","shadow_prices":"#, self.shadow_prices());
        out.raw("}\n");
    }

    fn shadow_prices(&self) -> Option<Vec<ShadowPrice>> {
        let prices = &self.schedule.shadow_prices;
        (!prices.is_empty()).then(|| prices.iter().map(|&price| price.into()).collect())
    }

    #[inline]
    fn job_id(&self, job: usize, out: &mut Output) {
        let id = self.request.job_ids.get(job);
        if self.plain_ids {
            out.raw("\"").raw(id).raw("\"");
        } else {
            out.value(&id);
        }
    }
}

/// Writes the stretch `range` of a list of `len` items, with the commas and brackets that fall to it.
fn list(
    len: usize,
    range: &Range<usize>,
    out: &mut Output,
    mut write: impl FnMut(usize, &mut Output),
) {
    if range.start == 0 {
        out.raw("[");
    }
    for position in range.clone() {
        if position > 0 {
            out.raw(",");
        }
        write(position, out);
    }
    if range.end == len {
        out.raw("]");
    }
}
