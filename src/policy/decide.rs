//! One pass over a queue, from the earlier plans to the new decisions.

use super::guard::guard;
use super::line::Choice;
use super::pass::Pass;
use super::prices::FORECAST_NOTE;
use super::terms::{Role, Terms};
use super::{
    Decision, Plan, Planner, Queue, Reason, Saving, Search, Settings, Site, backstops, search,
};

/// A decision for each waiting job that has a mark. What was assumed is added to `notes`. The
/// error is the planner's.
pub(crate) fn decide(
    queue: &Queue,
    site: &Site,
    settings: &Settings,
    planner: &dyn Planner,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Decision>>, String> {
    let mut pass = Pass::new(queue, site, settings);
    if pass
        .prices
        .as_ref()
        .is_some_and(|prices| prices.has_forecast)
    {
        notes.push(FORECAST_NOTE.to_owned());
    }
    let positions = 0..queue.waiting.len();
    let standing: Vec<_> = positions
        .clone()
        .map(|position| standing(&pass, position))
        .collect();
    let mut choices = standing.clone();
    guard(&pass, &mut choices);
    if pass.can_plan() && (choices != standing || is_search_due(&pass)) {
        search::improve(&pass, &mut choices, planner)?;
    }
    backstops::reserve(&pass, &mut choices);
    guard(&pass, &mut choices);
    // Backstops change the line that the next pass will compare with, so the choices must hold
    // against that one too.
    while pass.adopt_backstops(&choices) {
        guard(&pass, &mut choices);
    }
    Ok(positions
        .map(|position| decision(&pass, position, choices[position]))
        .collect())
}

fn is_search_due(pass: &Pass) -> bool {
    let is_new = |position: usize| {
        matches!(pass.roles[position], Role::Ours(_)) && pass.earlier_plan(position).is_none()
    };
    (0..pass.roles.len()).any(is_new)
        || pass.queue.last_search != Some(Search::current(pass.queue, pass.site))
}

/// As much of the job's earlier decision as its terms still allow.
fn standing(pass: &Pass, position: usize) -> Choice {
    let job = &pass.queue.waiting[position];
    let mut choice = Choice {
        backstop: job.backstop,
        ..Choice::default()
    };
    let Role::Ours(terms) = pass.roles[position] else {
        return choice;
    };
    if let Some(plan) = pass.earlier_plan(position) {
        if pass.line.limit(position, plan.level) <= terms.longest_limit {
            choice.level = plan.level;
        }
        if terms.may_be_deferred && plan.start > job.earliest {
            choice.deferred_to = Some(plan.start);
        }
    }
    // Somebody may have changed the job's limit or deadline since its backstop was reserved.
    let limit = pass.line.limit(position, choice.level);
    choice
        .backstop
        .take_if(|backstop| backstop.end > terms.due || backstop.end - backstop.start < limit);
    choice
}

fn decision(pass: &Pass, position: usize, choice: Choice) -> Option<Decision> {
    let Role::Ours(terms) = pass.roles[position] else {
        return pass.reasons[position].map(Decision::Left);
    };
    let (job, earlier) = (&pass.queue.waiting[position], pass.earlier_plan(position));
    if earlier.is_none() && !pass.can_plan() {
        return Some(Decision::Left(Reason::BeyondPrices));
    }
    let was_changed = earlier.is_some_and(|plan| plan.level > 0 || plan.start > job.earliest);
    let is_late = pass.untouched[position].is_none_or(|slot| slot.end > terms.due);
    if was_changed && is_late && !choice.is_change() {
        return Some(Decision::Left(Reason::Late));
    }
    // The start of a job that stays in line is not rewritten.
    let in_line = earlier.map_or(job.earliest, |plan| plan.start.min(job.earliest));
    let plan = Plan {
        start: choice.deferred_to.unwrap_or(in_line),
        level: choice.level,
    };
    Some(Decision::Planned {
        plan,
        backstop: choice.backstop,
        saving: pass.can_plan().then(|| saving(pass, position, terms, plan)),
    })
}

fn saving(pass: &Pass, position: usize, terms: Terms, plan: Plan) -> Saving {
    let (job, site) = (&pass.queue.waiting[position], pass.site);
    let (top, level, machines) = (
        &site.levels[0],
        &site.levels[plan.level],
        job.machines as f64,
    );
    let top_draw = machines * (top.power - site.resting_power());
    let draw = machines * (level.power - site.resting_power());
    let run_time = level.run_time(terms.own_limit);
    let before = pass.price(job.earliest, terms.own_limit);
    let after = pass.price(plan.start.max(job.earliest), run_time);
    Saving {
        energy: top_draw * terms.own_limit as f64 - draw * run_time as f64,
        bill: pass
            .prices
            .is_some()
            .then_some(top_draw * before - draw * after),
        baseline: machines * top.power * before,
    }
}
