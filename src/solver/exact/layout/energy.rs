//! Lays a job out for least energy: at its one or two speeds, on as much as it wants of its time.

use super::{LaidOut, add_span, rounding_of_ends};
use crate::schedule::Span;
use crate::solver::exact::decompose::Holding;
use crate::solver::exact::time_market::Allocation;
use crate::solver::restate::curve::{SpeedMix, TimeAtSpeed};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::restate::range;
use crate::solver::tolerance::{FITS, PROMISED, SLIVER};
use crate::support::{Meter, spacing, sum};
use crate::{Error, JobPlan};

/// Adds the spans of the job at `index`. `held` is a buffer.
pub fn job(
    instance: &Instance,
    allocation: &Allocation,
    index: usize,
    time_price: f64,
    held: &mut Vec<Holding>,
    spans: &mut Vec<Span>,
    meter: &mut Meter,
) -> Result<LaidOut, Error> {
    let job = &instance.jobs[index];
    let mut speeds = instance.speeds(job, allocation.grants[index].time);
    allocation.holdings(instance, index, speeds.time() * (1.0 + PROMISED), held);
    meter.spend(held.len() + instance.effort(index))?;
    trim(instance, job, held, speeds.time());
    drop_slivers(held, speeds.time());
    if !adds_up(held, speeds.time()) {
        // The job is so small beside the others that ticks could not resolve its time.
        speeds = instance.speeds(job, held.iter().map(Holding::time).sum());
    }
    let (Some(first), Some(last), true) = (held.first(), held.last(), adds_up(held, speeds.time()))
    else {
        return Err(range::run_too_short(instance, job));
    };
    add_spans(instance, job, held, speeds, spans);
    let plan = JobPlan {
        job: job.position as usize,
        speed: (speeds.boost).map_or(speeds.main.speed, |_| job.work / speeds.time()),
        processing_time: speeds.time(),
        energy: speeds.energy(),
        start: first.start,
        finish: last.end,
        time_price,
        bill: None,
        work_price: None,
        lateness: None,
    };
    Ok(LaidOut {
        plan,
        forgiven: time_price * (speeds.time() - sum(held.iter().map(Holding::time))),
    })
}

/// Machine time that only rounding makes, in this holding and for a job that runs for `time`.
fn sliver(holding: &Holding, time: f64) -> f64 {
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
fn first_of(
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
fn drop_slivers(held: &mut Vec<Holding>, time: f64) {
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
    speeds: SpeedMix,
    spans: &mut Vec<Span>,
) {
    let (main, boost) = (speeds.main, speeds.boost.unwrap_or(speeds.main));
    let switch = (speeds.boost).map_or(f64::NEG_INFINITY, |boost| {
        end_of_boost(instance, job, held, main, boost)
    });
    for holding in held {
        let switch = switch.max(holding.start).min(holding.end);
        for (start, end, at) in [(holding.start, switch, boost), (switch, holding.end, main)] {
            let span = Span {
                start,
                end,
                speed: at.speed,
                power: at.power,
                job: job.position,
                machines: holding.machines,
            };
            add_span(spans, span);
        }
    }
}

/// The moment at which a job has had its time at the faster level, moved to the edge of a holding
/// if only a sliver lies between them.
fn end_of_boost(
    instance: &Instance,
    job: &InstanceJob,
    held: &[Holding],
    main: TimeAtSpeed,
    boost: TimeAtSpeed,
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
    miss <= 0.0 || miss <= 2.0 * rounding_of_ends(held.iter().map(|&holding| (holding, 1.0)))
}
