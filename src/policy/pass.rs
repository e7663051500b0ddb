//! One look at a queue, from the earlier plans to the new decisions.

use super::guard::guard;
use super::line::{Choice, Deferred, Line, Slot};
use super::pressure::Pressure;
use super::prices::{FORECAST_NOTE, Prices};
use super::terms::{Role, Terms, roles};
use super::{
    Backstop, Decision, HORIZON, Plan, Planner, Queue, Reason, Saving, Search, Settings, Site,
    Time, backstops, search,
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
        .map(|position| pass.standing(position))
        .collect();
    let mut choices = standing.clone();
    guard(&pass, &mut choices);
    if pass.can_plan() && (choices != standing || pass.is_search_due()) {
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
        .map(|position| pass.decision(position, choices[position]))
        .collect())
}

/// What the steps of a pass share. Lists are by position in [`Queue::waiting`].
pub(super) struct Pass<'a> {
    pub queue: &'a Queue,
    pub site: &'a Site,
    pub settings: &'a Settings,
    pub line: Line<'a>,
    pub roles: Vec<Role>,
    /// Why a marked job is not ours to plan.
    reasons: Vec<Option<Reason>>,
    /// The slots if no job were deferred or slowed, and each had its one of `backstops`.
    pub untouched: Vec<Option<Slot>>,
    backstops: Vec<Option<Backstop>>,
    pub pressure: Pressure,
    /// No plan ends later.
    pub horizon: Time,
    /// `None` if the site has none, or they have run out.
    pub prices: Option<Prices>,
}

impl<'a> Pass<'a> {
    fn new(queue: &'a Queue, site: &'a Site, settings: &'a Settings) -> Self {
        let line = Line::new(queue, site);
        let (roles, reasons) = roles(queue, site, settings, &line);
        let mut horizon = queue.now + 1;
        for role in &roles {
            if let Role::Ours(terms) = role {
                horizon = horizon.max(terms.due.min(queue.now + HORIZON));
            }
        }
        let backstops: Vec<_> = queue.waiting.iter().map(|job| job.backstop).collect();
        let published = site.prices.as_deref();
        Self {
            queue,
            site,
            settings,
            untouched: untouched(&line, &backstops),
            backstops,
            line,
            roles,
            reasons,
            pressure: Pressure::of(queue),
            horizon,
            prices: published.and_then(|published| Prices::new(published, queue.now, horizon)),
        }
    }

    /// Returns whether they differ from those that [`Self::untouched`] was lined up with.
    fn adopt_backstops(&mut self, choices: &[Choice]) -> bool {
        let backstops: Vec<_> = choices.iter().map(|choice| choice.backstop).collect();
        if backstops == self.backstops {
            return false;
        }
        self.untouched = untouched(&self.line, &backstops);
        self.backstops = backstops;
        true
    }

    /// The bill for a draw of 1, or without prices its energy.
    pub fn price(&self, start: Time, length: Time) -> f64 {
        let prices = self.prices.as_ref();
        prices.map_or(length as f64, |prices| prices.over(start, length))
    }

    pub fn reserve(&self, position: usize, terms: Terms) -> Time {
        let job = &self.queue.waiting[position];
        self.pressure
            .reserve(job.machines, job.earliest, terms.own_limit, terms.slack)
    }

    pub fn has_time_to_spare(&self, position: usize, terms: Terms) -> bool {
        self.untouched[position].is_some_and(|slot| slot.end < terms.due)
    }

    /// Whether an earlier pass has handed the job to the scheduler.
    pub fn is_in_line(&self, position: usize) -> bool {
        self.earlier_plan(position)
            .is_some_and(|plan| plan.start <= self.queue.now)
    }

    fn earlier_plan(&self, position: usize) -> Option<Plan> {
        self.queue.waiting[position].mark?.plan
    }

    fn can_plan(&self) -> bool {
        self.prices.is_some() || self.site.prices.is_none()
    }

    fn is_search_due(&self) -> bool {
        let is_new = |position: usize| {
            matches!(self.roles[position], Role::Ours(_)) && self.earlier_plan(position).is_none()
        };
        (0..self.roles.len()).any(is_new)
            || self.queue.last_search != Some(Search::current(self.queue, self.site))
    }

    /// As much of the job's earlier decision as its terms still allow.
    fn standing(&self, position: usize) -> Choice {
        let job = &self.queue.waiting[position];
        let mut choice = Choice {
            backstop: job.backstop,
            ..Choice::default()
        };
        let Role::Ours(terms) = self.roles[position] else {
            return choice;
        };
        if let Some(plan) = self.earlier_plan(position) {
            if self.line.limit(position, plan.level) <= terms.longest_limit {
                choice.level = plan.level;
            }
            if terms.may_be_deferred && plan.start > job.earliest {
                choice.deferred_to = Some(plan.start);
            }
        }
        // Somebody may have changed the job's limit or deadline since its backstop was reserved.
        let limit = self.line.limit(position, choice.level);
        choice
            .backstop
            .take_if(|backstop| backstop.end > terms.due || backstop.end - backstop.start < limit);
        choice
    }

    fn decision(&self, position: usize, choice: Choice) -> Option<Decision> {
        let Role::Ours(terms) = self.roles[position] else {
            return self.reasons[position].map(Decision::Left);
        };
        let (job, earlier) = (&self.queue.waiting[position], self.earlier_plan(position));
        if earlier.is_none() && !self.can_plan() {
            return Some(Decision::Left(Reason::BeyondPrices));
        }
        let was_changed = earlier.is_some_and(|plan| plan.level > 0 || plan.start > job.earliest);
        let is_late = self.untouched[position].is_none_or(|slot| slot.end > terms.due);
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
            saving: self.can_plan().then(|| self.saving(position, terms, plan)),
        })
    }

    fn saving(&self, position: usize, terms: Terms, plan: Plan) -> Saving {
        let (job, site) = (&self.queue.waiting[position], self.site);
        let (top, level, machines) = (
            &site.levels[0],
            &site.levels[plan.level],
            job.machines as f64,
        );
        let top_draw = machines * (top.power - site.resting_power());
        let draw = machines * (level.power - site.resting_power());
        let run_time = level.run_time(terms.own_limit);
        let before = self.price(job.earliest, terms.own_limit);
        let after = self.price(plan.start.max(job.earliest), run_time);
        Saving {
            energy: top_draw * terms.own_limit as f64 - draw * run_time as f64,
            bill: self
                .prices
                .is_some()
                .then_some(top_draw * before - draw * after),
            baseline: machines * top.power * before,
        }
    }
}

fn untouched(line: &Line, backstops: &[Option<Backstop>]) -> Vec<Option<Slot>> {
    let choice = |&backstop| Choice {
        backstop,
        ..Choice::default()
    };
    line.slots(
        &backstops.iter().map(choice).collect::<Vec<_>>(),
        Deferred::InTurn,
    )
}
