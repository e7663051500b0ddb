//! An answer that is sent back to be drawn. Only what the chart shows of it is kept.

use super::object::Fields;
use super::reader::{Read, Reader};
use super::segments::NamedSchedule;
use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::wire::schema::SolverUsed;
use crate::{JobPlan, Schedule, Solver, Status, Summary};

/// Until it is resolved, the `job` of a plan is a place in `job_ids`.
pub(super) struct NamedAnswer {
    pub schedule: Schedule,
    pub job_ids: Names,
    pub machines: Option<NamedSchedule>,
}

impl Default for NamedAnswer {
    fn default() -> Self {
        let schedule = Schedule {
            solver: Solver::ParallelJobDependent,
            status: Status::Feasible,
            energy: 0.0,
            idle_energy: 0.0,
            bill: None,
            idle_bill: None,
            lower_bound: 0.0,
            gap: 0.0,
            jobs: Vec::new(),
            machines: Vec::new(),
            job_machines: Vec::new(),
            sleeps: Vec::new(),
            unscheduled: Vec::new(),
            summary: Summary::default(),
            engine_takeovers: 0,
            shadow_prices: Vec::new(),
            spans: Vec::new(),
            rests: Vec::new(),
            bound: Default::default(),
        };
        Self {
            schedule,
            job_ids: Names::default(),
            machines: None,
        }
    }
}

impl Reader<'_> {
    pub(super) fn named_answer(&mut self, at: &At) -> Read<NamedAnswer> {
        let mut answer = NamedAnswer::default();
        let NamedAnswer {
            schedule,
            job_ids,
            machines,
        } = &mut answer;
        let fields = Fields {
            required: &[
                "solver",
                "energy",
                "idle_energy",
                "lower_bound",
                "gap",
                "jobs",
                "summary",
            ],
            optional: &["machines", "bill", "idle_bill"],
        };
        self.open_object(at, fields, |reader, name, at| {
            match name {
                "solver" => {
                    if let Some(SolverUsed::Batch) = reader.choice(at)? {
                        schedule.solver = Solver::Batch;
                    }
                }
                "energy" => schedule.energy = reader.number(at)?,
                "idle_energy" => schedule.idle_energy = reader.number(at)?,
                "lower_bound" => schedule.lower_bound = reader.number(at)?,
                "gap" => schedule.gap = reader.number(at)?,
                "jobs" => {
                    schedule.jobs =
                        reader.list(at, Size::Jobs, |reader, at| reader.job_plan(at, job_ids))?
                }
                "summary" => schedule.summary = reader.summary(at)?,
                "machines" => *machines = Some(reader.named_schedule(at)?),
                "bill" => schedule.bill = Some(reader.number(at)?),
                "idle_bill" => schedule.idle_bill = Some(reader.number(at)?),
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        answer.schedule.status = Status::of_gap(answer.schedule.gap);
        Ok(answer)
    }

    fn job_plan(&mut self, at: &At, job_ids: &mut Names) -> Read<JobPlan> {
        let mut plan = JobPlan {
            job: job_ids.len(),
            speed: f64::NAN,
            processing_time: f64::NAN,
            energy: f64::NAN,
            start: f64::NAN,
            finish: f64::NAN,
            time_price: 0.0,
            bill: None,
            work_price: None,
            lateness: None,
        };
        let fields = Fields {
            required: &[
                "id",
                "speed",
                "processing_time",
                "energy",
                "start",
                "finish",
                "time_price",
            ],
            optional: &["bill", "lateness"],
        };
        self.open_object(at, fields, |reader, name, at| {
            match name {
                "id" => reader.id_into(at, job_ids)?,
                "speed" => plan.speed = reader.number(at)?,
                "processing_time" => plan.processing_time = reader.number(at)?,
                "energy" => plan.energy = reader.number(at)?,
                "start" => plan.start = reader.number(at)?,
                "finish" => plan.finish = reader.number(at)?,
                "bill" => plan.bill = Some(reader.number(at)?),
                "lateness" => plan.lateness = Some(reader.number(at)?),
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        if plan.finish < plan.start {
            self.fault(&at.key("finish"), "must not be before `start`")?;
        }
        Ok(plan)
    }

    fn summary(&mut self, at: &At) -> Read<Summary> {
        let mut summary = Summary::default();
        let fields = Fields {
            required: &[
                "segments",
                "preemptions",
                "migrations",
                "peak_speed",
                "peak_power",
                "utilization",
            ],
            optional: &["sleeps"],
        };
        self.open_object(at, fields, |reader, name, at| {
            match name {
                "peak_speed" => summary.peak_speed = reader.number(at)?,
                "peak_power" => summary.peak_power = reader.number(at)?,
                "sleeps" => summary.sleeps = Some(reader.number(at)? as usize),
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(summary)
    }
}
