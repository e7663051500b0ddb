//! Lays each job's work out on the time it holds, as spans with speeds.

use super::decompose::{Allocation, Holding};
use crate::schedule::Span;
use crate::solver::restate::curve::{Gear, Gears};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::restate::range;
use crate::solver::tolerance::{FITS, PROMISED, SLIVER};
use crate::support::{Meter, parallel, spacing};
use crate::{Error, JobPlan, Limit, Options};

/// The plans and spans of all jobs, in the instance's order. `lay_out` adds one job's spans, and
/// may keep buffers in a `Scratch`.
pub fn all_jobs<Scratch: Default>(
    instance: &Instance,
    options: &Options,
    lay_out: impl Fn(usize, &mut Scratch, &mut Vec<Span>) -> Result<(JobPlan, usize), Error> + Sync,
) -> Result<(Vec<JobPlan>, Vec<Span>), Error> {
    let total = std::sync::atomic::AtomicUsize::new(0);
    let batches = parallel::map_ranges(instance.jobs.len(), |jobs| {
        let (mut meter, mut scratch) = (Meter::new(&options.stop), Scratch::default());
        let mut plans = Vec::with_capacity(jobs.len());
        let mut spans = Vec::with_capacity(2 * jobs.len());
        let before = total.load(std::sync::atomic::Ordering::Relaxed);
        for job in jobs {
            let (plan, steps) = lay_out(job, &mut scratch, &mut spans)?;
            plans.push(plan);
            meter.spend(steps)?;
            check_spans(before + spans.len(), options)?;
        }
        total.fetch_add(spans.len(), std::sync::atomic::Ordering::Relaxed);
        options.stop.check()?;
        Ok::<_, Error>((plans, spans))
    });
    let mut plans = Vec::with_capacity(instance.jobs.len());
    let total = total.into_inner();
    check_spans(total, options)?;
    let mut spans = Vec::with_capacity(total);
    for batch in batches {
        let (more_plans, more_spans) = batch?;
        plans.extend(more_plans);
        spans.extend(more_spans);
    }
    Ok((plans, spans))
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

/// Lays out a job for least energy. Also returns the steps that this took.
pub fn for_energy(
    instance: &Instance,
    allocation: &Allocation,
    index: usize,
    time_price: f64,
    held: &mut Vec<Holding>,
    spans: &mut Vec<Span>,
) -> Result<(JobPlan, usize), Error> {
    let job = &instance.jobs[index];
    let mut gears = instance.gears(job, allocation.grants[index].time);
    allocation.holdings(instance, index, gears.time() * (1.0 + PROMISED), held);
    trim(instance, job, held, gears.time());
    drop_slivers(held, gears.time());
    if !adds_up(held, gears.time()) {
        // The job is so small beside the others that ticks could not resolve its time.
        gears = instance.gears(job, held.iter().map(Holding::time).sum());
    }
    let (Some(first), Some(last), true) = (held.first(), held.last(), adds_up(held, gears.time()))
    else {
        return Err(range::run_too_short(instance, job));
    };
    add_spans(instance, job, held, gears, spans);
    let plan = JobPlan {
        job: job.position as usize,
        speed: (gears.boost).map_or(gears.main.speed, |_| job.work / gears.time()),
        processing_time: gears.time(),
        energy: gears.energy(),
        start: first.start,
        finish: last.end,
        time_price,
        bill: None,
        work_price: None,
    };
    Ok((plan, held.len() + instance.effort(index)))
}

/// Machine time that only rounding makes, in this holding and for a job that runs for `time`.
pub fn sliver(holding: &Holding, time: f64) -> f64 {
    SLIVER * time + 2.0 * spacing(holding.start, holding.end)
}

/// Gives back the time that a job holds but does not want.
fn trim(instance: &Instance, job: &InstanceJob, held: &mut Vec<Holding>, time: f64) {
    let mut wanted = time;
    for (index, &holding) in held.iter().enumerate() {
        if wanted < holding.time() - sliver(&holding, time) {
            held.truncate(index);
            let kept = first_of(instance, job, holding, wanted, sliver(&holding, time));
            return held.extend(kept.into_iter().filter(|kept| kept.time() > 0.0));
        }
        wanted -= holding.time();
    }
}

/// `time` of a holding in the fewest segments: some machines throughout, and one more at first.
/// Either of the two may be empty.
pub fn first_of(
    instance: &Instance,
    job: &InstanceJob,
    holding: Holding,
    time: f64,
    sliver: f64,
) -> [Holding; 2] {
    let length = holding.end - holding.start;
    let throughout = ((time / length) as u32).min(holding.machines - 1);
    let rest = time - f64::from(throughout) * length;
    let cut = if rest >= length - sliver {
        holding.end
    } else if rest <= sliver && throughout > 0 {
        holding.start
    } else {
        // A cut that only rounding sets apart from an outage would leave a sliver beside it.
        let cut = instance.snapped(job, holding.start + rest.max(0.0), sliver / 2.0);
        cut.max(holding.start).min(holding.end)
    };
    [
        Holding {
            end: cut,
            machines: throughout + 1,
            ..holding
        },
        Holding {
            start: cut,
            machines: throughout,
            ..holding
        },
    ]
}

/// Removes the segments that only rounding makes, unless the job needs their time. A holding that
/// short keeps the machines that run on through it.
pub fn drop_slivers(held: &mut Vec<Holding>, time: f64) {
    let is_sliver = |holding: &Holding| holding.end - holding.start <= sliver(holding, time);
    if !held.iter().any(is_sliver) {
        return;
    }
    let mut solid: Vec<Holding> = Vec::with_capacity(held.len());
    for (index, &holding) in held.iter().enumerate() {
        let before = solid.last().filter(|before| before.end == holding.start);
        let after = (held.get(index + 1)).filter(|after| after.start == holding.end);
        let beside = before.into_iter().chain(after).map(|other| other.machines);
        let machines = if is_sliver(&holding) {
            holding.machines.min(beside.max().unwrap_or(0))
        } else {
            holding.machines
        };
        solid.extend((machines > 0).then_some(Holding {
            machines,
            ..holding
        }));
    }
    let total = |held: &[Holding]| held.iter().map(Holding::time).sum::<f64>();
    if adds_up(&solid, total(held).min(time)) {
        *held = solid;
    }
}

/// Runs the faster of two levels first, which leaves the job ahead if plans change.
fn add_spans(
    instance: &Instance,
    job: &InstanceJob,
    held: &[Holding],
    gears: Gears,
    spans: &mut Vec<Span>,
) {
    let (main, boost) = (gears.main, gears.boost.unwrap_or(gears.main));
    let switch = (gears.boost).map_or(f64::NEG_INFINITY, |boost| {
        end_of_boost(instance, job, held, main, boost)
    });
    for holding in held {
        let switch = switch.max(holding.start).min(holding.end);
        for (start, end, gear) in [(holding.start, switch, boost), (switch, holding.end, main)] {
            let span = Span {
                start,
                end,
                speed: gear.speed,
                power: gear.power,
                job: job.position,
                machines: holding.machines,
            };
            add_span(spans, span);
        }
    }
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

/// The moment at which a job has had its time at the faster level, moved to the edge of a holding
/// if only a sliver lies between them.
fn end_of_boost(
    instance: &Instance,
    job: &InstanceJob,
    held: &[Holding],
    main: Gear,
    boost: Gear,
) -> f64 {
    // Leaving out a moment of boost weighs this much more than rounding a slow segment.
    let weight = (boost.speed / main.speed).max(boost.power / main.power);
    let mut left = boost.time;
    for (index, holding) in held.iter().enumerate() {
        let sliver = sliver(holding, main.time + boost.time);
        // Once some boost has run, the rounding of its own segments allows for a whole sliver.
        let too_short_to_run = if index == 0 { sliver / weight } else { sliver };
        if left <= too_short_to_run {
            return holding.start;
        }
        if left < holding.time() - sliver {
            let machines = f64::from(holding.machines);
            let blur = sliver / weight / machines / 2.0;
            let switch = instance.snapped(job, holding.start + left / machines, blur);
            return switch.max(holding.start.next_up());
        }
        left -= holding.time();
    }
    f64::INFINITY
}

/// Whether the holdings add up to `time` as promised: to 1e-9, plus the rounding of the moments at
/// which the job takes or leaves a machine.
fn adds_up(held: &[Holding], time: f64) -> bool {
    let total: f64 = held.iter().map(Holding::time).sum();
    let miss = (total - time).abs() - FITS.midpoint(PROMISED) * time;
    miss <= 0.0 || miss <= 2.0 * rounding_of_ends(held)
}

fn rounding_of_ends(held: &[Holding]) -> f64 {
    let ulps = |moment: f64, machines: u32| f64::from(machines) * spacing(moment, moment);
    let (mut rounding, mut end, mut machines) = (0.0, 0.0, 0_u32);
    for holding in held {
        let kept = machines.min(holding.machines) * u32::from(holding.start == end);
        rounding += ulps(end, machines - kept) + ulps(holding.start, holding.machines - kept);
        (end, machines) = (holding.end, holding.machines);
    }
    rounding + ulps(end, machines)
}
