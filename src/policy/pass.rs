//! What the steps of one pass know of the queue.

use super::line::{Choice, Deferred, Line, Slot};
use super::pressure::Pressure;
use super::prices::Prices;
use super::terms::{Role, Terms, roles};
use super::{Backstop, HORIZON, Plan, Queue, Reason, Settings, Site, Time};

/// Lists are by position in [`Queue::waiting`].
pub(super) struct Pass<'a> {
    pub queue: &'a Queue,
    pub site: &'a Site,
    pub settings: &'a Settings,
    pub line: Line<'a>,
    pub roles: Vec<Role>,
    /// Why a marked job is not ours to plan.
    pub reasons: Vec<Option<Reason>>,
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
    pub fn new(queue: &'a Queue, site: &'a Site, settings: &'a Settings) -> Self {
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
    pub fn adopt_backstops(&mut self, choices: &[Choice]) -> bool {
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

    pub fn earlier_plan(&self, position: usize) -> Option<Plan> {
        self.queue.waiting[position].mark?.plan
    }

    /// No new plan is made once the prices have run out.
    pub fn can_plan(&self) -> bool {
        self.prices.is_some() || self.site.prices.is_none()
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
