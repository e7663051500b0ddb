//! Takes back choices until they make no job late.
//!
//! A job is *harmed* if it ends later than it would with every job untouched, and later than its
//! owner has accepted. A deferred job must moreover be on time even if every job in line goes
//! before it. Untouched jobs harm nobody, so taking choices back always ends well.
//!
//! A harmed job first loses its own deferral, and then its own slowing. Only if that is not enough
//! do the jobs in its way lose theirs.

use std::cmp::Reverse;

use super::Time;
use super::backstops::drop_needless;
use super::line::{Choice, Deferred, Slot};
use super::pass::Pass;
use super::terms::Role;

/// After so many rounds, jobs in the way lose their choices even while harmed jobs still have some.
const PATIENT_ROUNDS: u32 = 6;

pub(super) fn guard(pass: &Pass, choices: &mut [Choice]) {
    for round in 0.. {
        if !choices.iter().any(|choice| choice.is_change()) {
            return;
        }
        let slots = pass.line.slots(choices, Deferred::InTurn);
        let harmed = harmed(pass, choices, &slots);
        let Some(&first) = harmed.first() else {
            return;
        };
        let mut has_yielded = false;
        for &position in &harmed {
            has_yielded |= choices[position].is_change();
            yield_a_step(pass, position, &mut choices[position], slots[position]);
        }
        if !has_yielded || round >= PATIENT_ROUNDS {
            // The number doubles every other round, so even a long queue takes few rounds.
            let count = 2_usize.saturating_pow(round / 2);
            for position in in_the_way(pass, choices, &slots, first)
                .into_iter()
                .take(count)
            {
                let choice = &mut choices[position];
                if choice.deferred_to.take().is_none() {
                    choice.level = 0;
                }
            }
        }
        drop_needless(pass, choices);
    }
}

fn harmed(pass: &Pass, choices: &[Choice], slots: &[Option<Slot>]) -> Vec<usize> {
    let is_exposed = |choice: &Choice| choice.deferred_to.is_some() && choice.backstop.is_none();
    let at_worst = choices.iter().any(is_exposed);
    let at_worst = at_worst.then(|| pass.line.slots(choices, Deferred::Last));
    let mut harmed = Vec::new();
    for (position, &choice) in choices.iter().enumerate() {
        let mut end = expected_end(pass, position, choice, slots[position]);
        if let Some(at_worst) = at_worst.as_ref().filter(|_| is_exposed(&choice)) {
            end = end.max(expected_end(pass, position, choice, at_worst[position]));
        }
        if end > latest_end(pass, position, choice) {
            harmed.push(position);
        }
    }
    harmed
}

/// A slowed job in line also goes by the scheduler's own forecast, where that is the later one.
fn expected_end(pass: &Pass, position: usize, choice: Choice, slot: Option<Slot>) -> Time {
    let Some(slot) = slot else {
        return Time::MAX;
    };
    let job = &pass.queue.waiting[position];
    match job.expected_start {
        Some(start) if choice.level > 0 && pass.is_in_line(position) => slot
            .end
            .max(start + pass.line.limit(position, choice.level)),
        _ => slot.end,
    }
}

fn latest_end(pass: &Pass, position: usize, choice: Choice) -> Time {
    let untouched = pass.untouched[position].map_or(Time::MAX, |slot| slot.end);
    match pass.roles[position] {
        Role::Load => untouched,
        Role::Follower => Time::MAX,
        Role::Ours(terms) => {
            // A new plan leaves the whole reserve, so a small rise of the load undoes none.
            let reserve = match choice.backstop {
                Some(_) => 0,
                None => pass.reserve(position, terms) / 2,
            };
            match choice.is_change() {
                true => terms.due - reserve,
                false => untouched.max(terms.due - reserve),
            }
        }
    }
}

/// Releases a deferred job. Any other gets the most frugal level that is fast enough.
fn yield_a_step(pass: &Pass, position: usize, choice: &mut Choice, slot: Option<Slot>) {
    if choice.deferred_to.take().is_some() {
        return;
    }
    let (limit, levels) = (pass.line.limit(position, choice.level), &pass.site.levels);
    let overrun = expected_end(pass, position, *choice, slot) - latest_end(pass, position, *choice);
    let is_fast_enough =
        |&level: &usize| pass.line.limit(position, level) <= limit - overrun.max(1);
    let energy =
        |level: usize| (levels[level].power - pass.site.resting_power()) * levels[level].pace;
    let fast_enough = (0..levels.len()).filter(is_fast_enough);
    choice.level = fast_enough
        .min_by(|&a, &b| energy(a).total_cmp(&energy(b)))
        .unwrap_or(0);
}

/// All changed jobs, those that are most likely to hold up `victim` first. These are the jobs that
/// are served and start before it, by the machine time that they have gained.
fn in_the_way(
    pass: &Pass,
    choices: &[Choice],
    slots: &[Option<Slot>],
    victim: usize,
) -> Vec<usize> {
    let start = |position: usize| slots[position].map_or(Time::MAX, |slot| slot.start);
    let mut changed: Vec<_> = (0..choices.len())
        .filter(|&job| choices[job].is_change())
        .collect();
    changed.sort_by_cached_key(|&position| {
        let is_served_first = position < victim || choices[position].backstop.is_some();
        let is_ahead = is_served_first && start(position) < start(victim);
        let ends = slots[position].zip(pass.untouched[position]);
        let gained = ends.map_or(0, |(slot, untouched)| slot.end - untouched.end);
        let machines = pass.queue.waiting[position].machines as Time;
        Reverse((is_ahead, gained.saturating_mul(machines)))
    });
    changed
}
