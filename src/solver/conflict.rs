//! Names a group of jobs that cannot fit.
//!
//! Past the top speeds the decomposition shares out the overload evenly, so it ends with the
//! least factor by which each job would have to be faster. The jobs with the largest factor
//! fill their windows on their own, which makes them the conflict and it the speed-up needed.

use super::decompose::Allocation;
use super::instance::Instance;
use super::part::{Member, Part};
use super::range;
use super::support::{Meter, sum};
use super::tolerance::{NEGLIGIBLE, PROMISED};
use crate::{Conflict, Error};

/// Fails with [`Error::Infeasible`] unless every task got the time it needs.
pub fn check(instance: &Instance, allocation: &Allocation, meter: &mut Meter) -> Result<(), Error> {
    let (tasks, grants) = (&instance.tasks, &allocation.grants);
    let speedup = |task: usize| instance.least_time(&tasks[task]) / grants[task].time;
    let is_short = |&task: &usize| {
        let lacking = instance.least_time(&tasks[task]) - grants[task].time;
        lacking > 0.0 && lacking > instance.forgivable_time(&tasks[task])
    };
    let worst = (0..tasks.len())
        .filter(is_short)
        .map(speedup)
        .reduce(f64::max);
    let starved = (0..tasks.len()).find(|&task| grants[task].time == 0.0);
    let stranded =
        starved.and_then(|_| instance.has_machine().position(|has_machine| !has_machine));

    let (group, speedup_needed) = match (stranded, worst, starved) {
        (Some(task), _, _) => (groups(instance, |other| other == task, meter)?.pop(), None),
        (_, Some(factor), _) => {
            // Any threshold gives a tight set; this one is just wide enough to survive rounding.
            let groups = groups(
                instance,
                |task| speedup(task) >= factor * (1.0 - NEGLIGIBLE),
                meter,
            )?;
            let tightest = groups
                .into_iter()
                .rev()
                .max_by(|a, b| load(a).total_cmp(&load(b)));
            let is_telling = |group: &Conflict| load(group) > 1.0 && factor.is_finite();
            (tightest.filter(is_telling), Some(factor))
        }
        // A job without a top speed needs next to no time, but the others leave it none at all.
        (_, _, Some(task)) => {
            let is_suspect = |other: usize| other == task || grants[other].rent == f64::INFINITY;
            let is_around = |group: &Conflict| {
                group.jobs.contains(&(tasks[task].job as usize)) && load(group) >= 1.0 - PROMISED
            };
            let group = groups(instance, is_suspect, meter)?
                .into_iter()
                .find(is_around);
            let group = group.ok_or_else(|| range::run_too_short(instance, &tasks[task]))?;
            (Some(group), Some(1.0 + PROMISED))
        }
        (None, None, None) => return Ok(()),
    };
    match group.filter(|group| group.required_time.is_finite()) {
        Some(group) => Err(Error::Infeasible(Conflict {
            speedup_needed,
            ..group
        })),
        None => Err(range::overload_overflows()),
    }
}

fn load(group: &Conflict) -> f64 {
    group.required_time / group.available_time
}

/// The chosen tasks in groups that compete for the same machines.
fn groups(
    instance: &Instance,
    chosen: impl Fn(usize) -> bool,
    meter: &mut Meter,
) -> Result<Vec<Conflict>, Error> {
    let pieces = Part::whole(instance).shrink(chosen, |_| {}, meter)?;
    let loners = pieces.loners.iter();
    let alone = loners.map(|member| describe(instance, std::slice::from_ref(member), 0.0));
    let together = pieces.parts.iter().map(|part| {
        let slots = part
            .slots
            .iter()
            .map(|slot| slot.length * f64::from(slot.machines));
        describe(instance, &part.members, sum(slots))
    });
    Ok(alone.chain(together).collect())
}

fn describe(instance: &Instance, members: &[Member], shared_time: f64) -> Conflict {
    let tasks = || {
        members
            .iter()
            .map(|member| &instance.tasks[member.task as usize])
    };
    let mut jobs: Vec<usize> = tasks().map(|task| task.job as usize).collect();
    jobs.sort_unstable();
    Conflict {
        jobs,
        required_time: sum(tasks().map(|task| instance.least_time(task))),
        available_time: shared_time + sum(members.iter().map(|member| member.owned)),
        start: tasks()
            .map(|task| instance.window(task).0)
            .fold(f64::MAX, f64::min),
        end: tasks()
            .map(|task| instance.window(task).1)
            .fold(f64::MIN, f64::max),
        speedup_needed: None,
    }
}
