//! Finds a backstop for each deferred job that needs one. A job without one is not deferred.
//!
//! A backstop lies as late as the job allows. There it is least in the way, and the job has
//! mostly started, and given it up, before it begins.

use super::Backstop;
use super::line::{Choice, Deferred};
use super::pass::Pass;
use super::terms::Role;

pub(super) fn reserve(pass: &Pass, choices: &mut [Choice]) {
    let lacks_one = |position: usize, choice: Choice| match pass.roles[position] {
        Role::Ours(terms) if terms.needs_backstop && choice.backstop.is_none() => {
            Some((choice.deferred_to?, terms.due))
        }
        _ => None,
    };
    if (0..choices.len()).all(|position| lacks_one(position, choices[position]).is_none()) {
        return;
    }
    let (slots, mut room) = pass.line.fill(choices, Deferred::InTurn);
    for (position, choice) in choices.iter_mut().enumerate() {
        let Some((start, due)) = lacks_one(position, *choice) else {
            continue;
        };
        let Some(slot) = slots[position].filter(|slot| slot.end <= due) else {
            choice.deferred_to = None;
            continue;
        };
        let (machines, limit) = (pass.queue.waiting[position].machines, slot.end - slot.start);
        let latest = (due.min(pass.horizon) - limit).max(start);
        room.give_back(slot.start, slot.end, machines);
        // The job's own slot is always free, as the last resort.
        let start = if room.fits(latest, latest + limit, machines) {
            latest
        } else {
            slot.start
        };
        let end = start + limit;
        room.take(start, end, machines);
        room.take(slot.start, slot.end.min(start), machines);
        choice.backstop = Some(Backstop { start, end });
    }
}

/// Gives up each new backstop whose job is not deferred after all. One that a job holds already
/// stays until the job starts, since the job has waited on the strength of it.
pub(super) fn drop_needless(pass: &Pass, choices: &mut [Choice]) {
    for (job, choice) in pass.queue.waiting.iter().zip(choices) {
        if choice.deferred_to.is_none() && choice.backstop != job.backstop {
            choice.backstop = None;
        }
    }
}
