//! An answer that is sent back to be drawn. Only what the chart shows of it is kept.

use super::object::fields;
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
        let fields = fields!(Schedule, |reader, at|
            required {
                solver => if let Some(SolverUsed::Batch) = reader.choice(at)? {
                    schedule.solver = Solver::Batch;
                },
                energy => schedule.energy = reader.number(at)?,
                idle_energy => schedule.idle_energy = reader.number(at)?,
                lower_bound => schedule.lower_bound = reader.number(at)?,
                gap => schedule.gap = reader.number(at)?,
                jobs => schedule.jobs = reader.list(at, Size::Jobs, |reader, at| reader.job_plan(at, job_ids))?,
                summary => schedule.summary = reader.summary(at)?,
            }
            optional {
                status (added) => reader.skip()?,
                unscheduled => reader.skip()?,
                machines => *machines = Some(reader.named_schedule(at)?),
                bill => schedule.bill = Some(reader.number(at)?),
                idle_bill => schedule.idle_bill = Some(reader.number(at)?),
                shadow_prices => reader.skip()?,
            }
        );
        self.open_object(at, fields)?;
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
        let fields = fields!(JobPlan, |reader, at|
            required {
                id => reader.id_into(at, job_ids)?,
                speed => plan.speed = reader.number(at)?,
                processing_time => plan.processing_time = reader.number(at)?,
                energy => plan.energy = reader.number(at)?,
                start => plan.start = reader.number(at)?,
                finish => plan.finish = reader.number(at)?,
                time_price => reader.skip()?,
            }
            optional {
                bill => plan.bill = Some(reader.number(at)?),
                work_price => reader.skip()?,
                label => reader.skip()?,
            }
        );
        self.open_object(at, fields)?;
        if plan.finish < plan.start {
            self.fault(&at.key("finish"), "must not be before `start`")?;
        }
        Ok(plan)
    }

    fn summary(&mut self, at: &At) -> Read<Summary> {
        let mut summary = Summary::default();
        let fields = fields!(Summary, |reader, at|
            required {
                segments => reader.skip()?,
                preemptions => reader.skip()?,
                migrations => reader.skip()?,
                peak_speed => summary.peak_speed = reader.number(at)?,
                peak_power => summary.peak_power = reader.number(at)?,
                utilization => reader.skip()?,
            }
            optional {
                energy_at_max_speed => reader.skip()?,
                savings => reader.skip()?,
                baseline_bill => reader.skip()?,
                stopped_early => reader.skip()?,
                against_hints => reader.skip()?,
            }
        );
        self.open_object(at, fields)?;
        Ok(summary)
    }
}
