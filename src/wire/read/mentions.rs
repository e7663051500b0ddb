//! Looks up the machines and the earlier jobs that jobs mention by id.

use super::errors::Errors;
use super::jobs::{Jobs, Mentions};
use crate::wire::Refusal;
use crate::wire::machine_ids::MachineIds;
use crate::wire::pointers::At;
use crate::{Problem, Stop};

/// Gives running and hinted jobs their machines by number. `at` is the list of jobs.
pub(super) fn attach_machines(
    problem: &mut Problem,
    jobs: &Jobs,
    machine_ids: &MachineIds,
    at: &At,
    errors: &mut Errors,
    stop: &Stop,
) -> Result<(), Refusal> {
    let is_any_named = !(jobs.running_machines.is_empty() && jobs.hint_machines.is_empty());
    // Where the machines themselves could not be read, no id can be held against them.
    if !is_any_named || machine_ids.len() == 0 {
        return Ok(());
    }
    let index = machine_ids.index();
    for (job, mentions) in &jobs.running_machines {
        Refusal::if_stopped(stop)?;
        let (machines, unknown) = look_up(jobs, mentions, |id| index.find(id));
        if let Some(running) = problem.running.get_mut(job) {
            running.machines = unknown.is_empty().then_some(machines);
        }
        errors.extend(unknown.into_iter().map(|(item, id)| {
            let first = machine_ids.get(0);
            let message = format!("names {id:?}, which is no machine's id; the first is {first:?}");
            at.item(*job)
                .key("running")
                .key("machines")
                .item(item)
                .error(message)
        }));
    }
    for (job, mentions) in &jobs.hint_machines {
        Refusal::if_stopped(stop)?;
        let (machines, unknown) = look_up(jobs, mentions, |id| index.find(id));
        // A machine may have left the cluster since the last plan, and a stale hint is no error.
        if unknown.is_empty() {
            problem.set_hint_machines(*job, machines);
        }
    }
    Ok(())
}

/// Gives each job the positions of those that it runs after. `at` is the list of jobs.
pub(super) fn attach_earlier_jobs(
    problem: &mut Problem,
    jobs: &Jobs,
    at: &At,
    errors: &mut Errors,
    stop: &Stop,
) -> Result<(), Refusal> {
    if jobs.after.is_empty() {
        return Ok(());
    }
    let index = jobs.ids.index(stop)?;
    for (job, mentions) in &jobs.after {
        Refusal::if_stopped(stop)?;
        let (earlier, unknown) = look_up(jobs, mentions, |id| index.get(id).copied());
        if unknown.is_empty() && !earlier.is_empty() {
            problem.set_after(*job, earlier);
        }
        errors.extend(unknown.into_iter().map(|(item, id)| {
            let message =
                format!("names {id:?}, which is no job's id; leave out a job that has ended");
            at.item(*job).key("after").item(item).error(message)
        }));
    }
    Ok(())
}

/// The positions that `find` gives the ids of one list, and the other ids with their places in it.
fn look_up<'a>(
    jobs: &'a Jobs,
    mentions: &Mentions,
    find: impl Fn(&str) -> Option<usize>,
) -> (Vec<usize>, Vec<(usize, &'a str)>) {
    let (mut found, mut unknown) = (Vec::with_capacity(mentions.len()), Vec::new());
    for (item, place) in mentions.clone().enumerate() {
        let id = jobs.mentioned.get(place);
        match find(id) {
            Some(position) => found.push(position),
            None => unknown.push((item, id)),
        }
    }
    (found, unknown)
}
