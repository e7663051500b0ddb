//! Asks the solver for cheaper starts and levels, and takes the starts that are worth a wait.

use std::collections::BTreeMap;

use super::line::{Choice, Deferred, Slot};
use super::pass::Pass;
use super::terms::{Role, Terms};
use super::{Movable, Plan, Planner, Request, Time};

/// Each round lines the whole queue up, and finds fewer jobs than the one before.
const DEFERRING_ROUNDS: u32 = 3;

/// Improves `choices`, which must make no job late. The result may, until it has been guarded.
pub(super) fn improve(
    pass: &Pass,
    choices: &mut [Choice],
    planner: &dyn Planner,
) -> Result<(), String> {
    let slots = pass.line.slots(choices, Deferred::InTurn);
    let mut movables = Vec::new();
    for position in pass.line.order(|_| 0) {
        if let (Role::Ours(terms), Some(slot)) = (pass.roles[position], slots[position])
            && pass.has_time_to_spare(position, terms)
        {
            movables.push((
                position,
                movable(pass, position, terms, choices[position], slot),
            ));
        }
    }
    if movables.is_empty() {
        return Ok(());
    }
    let plans = request(pass, &movables, &slots).solve(planner, pass.settings.effort)?;
    let mut undecided = Vec::new();
    for (&(position, job), plan) in movables.iter().zip(plans) {
        let choice = &mut choices[position];
        if let Some(plan) = plan
            && (choice.deferred_to.is_none() || job.hint != Some(plan))
        {
            (choice.level, choice.deferred_to) = (plan.level, None);
            undecided.push((position, plan));
        }
    }
    defer_where_it_pays(pass, choices, undecided);
    Ok(())
}

/// A job that the line holds back until its planned start needs no deferral. But deferring one job
/// lets the next move up into the dear hours, so the line is looked at again.
fn defer_where_it_pays(pass: &Pass, choices: &mut [Choice], mut undecided: Vec<(usize, Plan)>) {
    let mut slots = pass.untouched.clone();
    for round in 1..=DEFERRING_ROUNDS {
        undecided.retain(|&(position, plan)| {
            let would_start_sooner = slots[position].is_some_and(|slot| slot.start < plan.start);
            let is_deferred = would_start_sooner && is_worth_waiting(pass, position, plan);
            choices[position].deferred_to = is_deferred.then_some(plan.start);
            !is_deferred
        });
        if undecided.is_empty() || round == DEFERRING_ROUNDS {
            return;
        }
        slots = pass.line.slots(choices, Deferred::InTurn);
    }
}

fn movable(pass: &Pass, position: usize, terms: Terms, choice: Choice, slot: Slot) -> Movable {
    let job = &pass.queue.waiting[position];
    let mut deadline = terms.due - pass.reserve(position, terms);
    let mut longest_limit = terms.longest_limit;
    // A job stays within a backstop that it holds, since another may not be had.
    if let Some(backstop) = choice.backstop {
        deadline = backstop.end;
        longest_limit = longest_limit.min(backstop.end - backstop.start);
    }
    Movable {
        machines: job.machines,
        own_limit: terms.own_limit,
        longest_limit,
        release: job.earliest,
        deadline: deadline.min(pass.horizon).max(slot.end),
        hint: Some(Plan {
            start: slot.start,
            level: choice.level,
        }),
    }
}

/// Every other job keeps the slot that it has in the line, so no plan makes it wait.
fn request<'a>(
    pass: &Pass<'a>,
    movables: &[(usize, Movable)],
    slots: &[Option<Slot>],
) -> Request<'a> {
    let (queue, now) = (pass.queue, pass.queue.now);
    let mut request = Request::new(
        pass.site,
        now,
        queue.machines,
        pass.pressure.worth_of_time(),
    );
    if let Some(prices) = &pass.prices {
        request.set_prices(&prices.steps);
    }
    let mut numbers = vec![None; slots.len()];
    for &(position, mut job) in movables {
        let mut earlier_movables = Vec::new();
        for &earlier in &queue.waiting[position].after {
            match (numbers[earlier], slots[earlier]) {
                (Some(number), _) => earlier_movables.push(number),
                (None, slot) => job.release = job.release.max(slot.map_or(now, |slot| slot.end)),
            }
        }
        let number = request.add_movable(job);
        numbers[position] = Some(number);
        if !earlier_movables.is_empty() {
            request.set_after(number, earlier_movables);
        }
    }

    // The rest is cut off where the movable jobs end, and equal blocks become one.
    let last = movables
        .iter()
        .map(|(_, job)| job.deadline)
        .max()
        .unwrap_or(now);
    let cut = |end: Option<Time>| end.unwrap_or(last).min(last);
    let mut running = BTreeMap::<_, usize>::new();
    for job in &queue.running {
        *running.entry((cut(job.end), job.level)).or_default() += job.machines;
    }
    for ((end, level), machines) in running {
        request.add_running(machines, level, now, end.max(now + 1));
    }
    let mut load = BTreeMap::<_, usize>::new();
    for outage in &queue.outages {
        *load
            .entry((outage.start.max(now), cut(outage.end), None))
            .or_default() += outage.machines;
    }
    for (position, job) in queue.waiting.iter().enumerate() {
        let is_load =
            numbers[position].is_none() && !matches!(pass.roles[position], Role::Follower);
        if let Some(slot) = slots[position].filter(|_| is_load) {
            *load
                .entry((slot.start, cut(Some(slot.end)), Some(0)))
                .or_default() += job.machines;
        }
    }
    for ((start, end, level), machines) in load {
        if start < end && machines > 0 {
            request.add_load(machines, level, start, end);
        }
    }
    request
}

/// A job that is not deferred keeps its place in line, and starts as soon as machines are free.
fn is_worth_waiting(pass: &Pass, position: usize, plan: Plan) -> bool {
    let Role::Ours(terms) = pass.roles[position] else {
        return false;
    };
    if !terms.may_be_deferred {
        return false;
    }
    // The scheduler knows nothing of a cap, so only the planned starts keep it.
    if pass.site.power_cap.is_some() {
        return true;
    }
    let run_time = pass.site.levels[plan.level].run_time(terms.own_limit);
    let at_once = pass.price(pass.queue.waiting[position].earliest, run_time);
    at_once - pass.price(plan.start, run_time) > pass.pressure.least_gain() * at_once.abs()
}
