//! The body of `/v1/draw`: a problem, and an answer whose names are looked up in it.

use std::time::Instant;

use super::answer::NamedAnswer;
use super::draft::Draft;
use super::object::Fields;
use super::reader::Reader;
use super::to_utf8;
use crate::schedule::Span;
use crate::verify::Speeds;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::wire::{Drawing, Limits, Refusal, Request};
use crate::{DropReason, Dropped, JobPlan, Segment, Stop};

const SCHEDULE: At = At::Key(&At::Root, "schedule");
const SEGMENTS_BETWEEN_POLLS: usize = 1 << 14;

/// Reads as [`read_problem`](super::read_problem) does.
pub(crate) fn read_drawing(
    json: &[u8],
    limits: &Limits,
    stop: &Stop,
    started: Instant,
) -> Result<Drawing, Refusal> {
    let json = to_utf8(json)?;
    let mut reader = Reader::new(&json, limits, stop.clone(), started);
    let (mut draft, mut answer) = (Draft::default(), NamedAnswer::default());
    let mut overview = None;
    let fields = Fields {
        required: &["problem", "schedule"],
        optional: &["overview"],
    };
    reader.document(|reader| {
        reader.object(&At::Root, fields, |reader, name, at| {
            match name {
                "problem" => draft = reader.problem(at)?,
                "schedule" => answer = reader.named_answer(at)?,
                "overview" => overview = Some(reader.overview(at)?),
                _ => reader.skip()?,
            }
            Ok(())
        })
    })?;
    let mut request = draft.assemble(At::Key(&At::Root, "problem"), reader)?;

    let mut schedule = answer.schedule;
    schedule.unscheduled = resolve_jobs(&mut schedule.jobs, &answer.job_ids, &request)?;
    if let Some(machines) = answer.machines {
        let resolved = machines.resolve(request)?;
        if let Some(stray) = resolved.strays.first() {
            return Err(bad_machines(&stray.message));
        }
        (request, schedule.machines) = (resolved.request, resolved.machines);
        if request.problem.sleep.is_some() {
            schedule.sleeps = resolved.sleeps;
        }
        for sleeps in &mut schedule.sleeps {
            sleeps.sort_by(|a, b| a.start.total_cmp(&b.start));
        }
        for segments in &mut schedule.machines {
            segments.sort_by(|a, b| a.start.total_cmp(&b.start));
        }
        schedule.spans = spans(&schedule.machines, &request)?;
    }
    Ok(Drawing {
        request,
        schedule,
        overview,
    })
}

/// Gives each plan its job's position in the problem, and returns the jobs that have none.
fn resolve_jobs(
    plans: &mut [JobPlan],
    ids: &Names,
    request: &Request,
) -> Result<Vec<Dropped>, Refusal> {
    let mut unplanned = request.job_ids.index(&request.options.stop)?;
    for (item, plan) in plans.iter_mut().enumerate() {
        let id = ids.get(plan.job);
        plan.job = unplanned.remove(id).ok_or_else(|| {
            let message = format!("names {id:?}, which the problem lacks or an earlier item has");
            Refusal::invalid(vec![
                SCHEDULE.key("jobs").item(item).key("id").error(message),
            ])
        })?;
    }
    plans.sort_by_key(|plan| plan.job);
    let mut dropped: Vec<usize> = unplanned.into_values().collect();
    dropped.sort_unstable();
    // The chart gives no reasons, so they are not read back.
    let reason = DropReason::NoRoomFound;
    Ok(dropped
        .into_iter()
        .map(|job| Dropped { job, reason })
        .collect())
}

/// A span for each segment, with the draw that the problem gives its speed.
fn spans(machines: &[Vec<Segment>], request: &Request) -> Result<Vec<Span>, Refusal> {
    let problem = &request.problem;
    let speeds: Vec<_> = problem.costs.iter().map(Speeds::of).collect();
    let mut spans = Vec::with_capacity(machines.iter().map(Vec::len).sum());
    for &Segment {
        job,
        start,
        end,
        speed,
    } in machines.iter().flatten()
    {
        if spans.len().is_multiple_of(SEGMENTS_BETWEEN_POLLS) {
            Refusal::if_stopped(&request.options.stop)?;
        }
        let id = || request.job_ids.get(job);
        if end < start {
            return Err(bad_machines(&format!(
                "a segment of job {:?} ends before it starts",
                id()
            )));
        }
        let power = speeds[problem.jobs[job].cost.0].power(speed);
        let power = power.filter(|power| power.is_finite()).ok_or_else(|| {
            bad_machines(&format!(
                "the problem has no speed {speed:?} for job {:?}",
                id()
            ))
        })?;
        let (job, machines) = (job as u32, 1);
        spans.push(Span {
            start,
            end,
            speed,
            power,
            job,
            machines,
        });
    }
    Ok(spans)
}

fn bad_machines(cause: &str) -> Refusal {
    let message = format!("cannot be drawn: {cause}");
    Refusal::invalid(vec![SCHEDULE.key("machines").error(message)])
}
