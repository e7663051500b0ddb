//! Lays each job's work out on the time it holds, as spans with speeds.

pub mod energy;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::decompose::Holding;
use crate::schedule::Span;
use crate::solver::restate::instance::Instance;
use crate::support::{Meter, parallel, spacing};
use crate::{Error, JobPlan, Limit, Options};

/// What comes of laying out one job, besides its spans.
pub struct LaidOut {
    pub plan: JobPlan,
    /// What the job lacks by rounding or by the tolerance, valued at its price. Time that rounding
    /// moves from one job to another cancels in the sum.
    pub forgiven: f64,
}

pub struct Layouts {
    pub plans: Vec<JobPlan>,
    pub spans: Vec<Span>,
    pub forgiven: f64,
}

/// Lays out all jobs, in the instance's order. `lay_out` adds one job's spans, and
/// may keep buffers in a `Scratch`.
pub fn all_jobs<Scratch: Default>(
    instance: &Instance,
    options: &Options,
    lay_out: impl Fn(usize, &mut Scratch, &mut Vec<Span>, &mut Meter) -> Result<LaidOut, Error> + Sync,
) -> Result<Layouts, Error> {
    let total = AtomicUsize::new(0);
    let batches = parallel::map_ranges(instance.jobs.len(), |jobs| {
        let (mut meter, mut scratch) = (Meter::new(&options.stop), Scratch::default());
        let mut batch = Layouts::with_capacity(jobs.len(), 2 * jobs.len());
        let before = total.load(Relaxed);
        for job in jobs {
            let laid_out = lay_out(job, &mut scratch, &mut batch.spans, &mut meter)?;
            batch.plans.push(laid_out.plan);
            batch.forgiven += laid_out.forgiven;
            check_spans(before + batch.spans.len(), options)?;
        }
        total.fetch_add(batch.spans.len(), Relaxed);
        options.stop.check()?;
        Ok::<_, Error>(batch)
    });
    let total = total.into_inner();
    check_spans(total, options)?;
    let mut all = Layouts::with_capacity(instance.jobs.len(), total);
    for batch in batches {
        let batch = batch?;
        all.plans.extend(batch.plans);
        all.spans.extend(batch.spans);
        all.forgiven += batch.forgiven;
    }
    Ok(all)
}

impl Layouts {
    fn with_capacity(jobs: usize, spans: usize) -> Self {
        Self {
            plans: Vec::with_capacity(jobs),
            spans: Vec::with_capacity(spans),
            forgiven: 0.0,
        }
    }
}

/// Each span begins or ends a segment, so twice the limit on segments bounds them and their memory.
fn check_spans(spans: usize, options: &Options) -> Result<(), Error> {
    // Spans are numbered with 32 bits.
    let allowed = options.max_segments.min(u32::MAX as usize / 2);
    if spans > 2 * allowed {
        let limit = Limit::Segments;
        return Err(Error::TooLarge { limit, allowed });
    }
    Ok(())
}

/// Adds a span unless it is empty, joined to the last if that only goes on.
pub fn add_span(spans: &mut Vec<Span>, span: Span) {
    let kind = |span: &Span| (span.job, span.machines, span.speed);
    match spans.last_mut() {
        _ if span.start >= span.end || span.machines == 0 => {}
        Some(last) if last.end == span.start && kind(last) == kind(&span) => last.end = span.end,
        _ => spans.push(span),
    }
}

/// The work that the rounding of segments' ends can add or take, for holdings with their speeds.
pub fn rounding_of_ends(held: impl Iterator<Item = (Holding, f64)>) -> f64 {
    let ulps = |moment: f64, machines: u32| f64::from(machines) * spacing(moment, moment);
    let (mut rounding, mut end, mut machines, mut speed) = (0.0, 0.0, 0_u32, 0.0);
    for (next, next_speed) in held {
        let runs_on = (next.start, next_speed) == (end, speed);
        let kept = if runs_on {
            machines.min(next.machines)
        } else {
            0
        };
        rounding += speed * ulps(end, machines - kept);
        rounding += next_speed * ulps(next.start, next.machines - kept);
        (end, machines, speed) = (next.end, next.machines, next_speed);
    }
    rounding + speed * ulps(end, machines)
}
