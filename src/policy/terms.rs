//! What may be done with each waiting job, and by when it must end.

use super::line::Line;
use super::{HORIZON, LEAST_MARGIN, Mark, Queue, Reason, Settings, Site, Time, WaitingJob};

/// By default the margin is this part of the time to the deadline, since a start that is planned
/// further ahead is less certain.
const MARGIN_PARTS: Time = 10;

#[derive(Debug, Clone, Copy)]
pub(super) enum Role {
    /// It is not ours to plan, and must not be made to wait.
    Load,
    /// It is not ours to plan, but follows a job that is. It waits as long as that job does.
    Follower,
    Ours(Terms),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Terms {
    pub own_limit: Time,
    /// The longest limit that slowing may give it.
    pub longest_limit: Time,
    /// Its time limit must end by then.
    pub due: Time,
    /// How much sooner than that it would have ended on an empty cluster.
    pub slack: Time,
    pub may_be_deferred: bool,
    pub needs_backstop: bool,
}

/// The role of each waiting job, and for a marked one that is not ours the reason why.
pub(super) fn roles(
    queue: &Queue,
    site: &Site,
    settings: &Settings,
    line: &Line,
) -> (Vec<Role>, Vec<Option<Reason>>) {
    let (waiting, order) = (&queue.waiting, line.order(|_| 0));
    let awaited = awaited_by_deadlines(waiting, &order);
    let mut roles = vec![Role::Load; waiting.len()];
    let mut reasons = vec![None; waiting.len()];
    // When each job would end on an empty cluster, if it has an end.
    let mut ends: Vec<Option<Time>> = vec![None; waiting.len()];
    for position in order {
        let job = &waiting[position];
        let mut start = Some(job.mark.map_or(job.earliest, |mark| mark.since));
        for &earlier in &job.after {
            start = start.zip(ends[earlier]).map(|(start, end)| start.max(end));
            if !matches!(roles[earlier], Role::Load) {
                roles[position] = Role::Follower;
            }
        }
        let has_room = line.has_room_for(position);
        let run = start.zip(job.own_limit).filter(|_| has_room);
        ends[position] = run.map(|(start, limit)| start + limit);

        let Some(mark) = job.mark else { continue };
        let terms = match ends[position] {
            None if has_room => Err(Reason::Dependent),
            None => Err(Reason::NoRoom),
            Some(_) if awaited[position] == Awaited::ByLoad => Err(Reason::Awaited),
            Some(end) => Terms::new(job, mark, end, (queue.now, site, settings)),
        };
        match terms {
            Ok(mut terms) => {
                terms.may_be_deferred &= awaited[position] == Awaited::No;
                roles[position] = Role::Ours(terms);
            }
            Err(reason) => reasons[position] = Some(reason),
        }
    }
    (roles, reasons)
}

impl Terms {
    /// `soonest_end` is that on an empty cluster, at the top level.
    fn new(
        job: &WaitingJob,
        mark: Mark,
        soonest_end: Time,
        (now, site, settings): (Time, &Site, &Settings),
    ) -> Result<Self, Reason> {
        let own_limit = job.own_limit.ok_or(Reason::TooTight)?;
        let by_delay = mark.delay.map(|delay| soonest_end + delay);
        let by_deadline = job.deadline.map(|deadline| {
            let margin = settings
                .margin
                .unwrap_or((deadline - mark.since) / MARGIN_PARTS);
            deadline - margin.max(LEAST_MARGIN)
        });
        let promised = by_delay.into_iter().chain(by_deadline).min();
        // Any machine may have gone to sleep by the time that the job starts.
        let due = promised.ok_or(Reason::TooTight)? - site.boot_time();
        if job.earliest + own_limit > due {
            return Err(if mark.plan.is_some() {
                Reason::Late
            } else {
                Reason::TooTight
            });
        }
        if job.earliest >= now + HORIZON {
            return Err(Reason::BeyondPrices);
        }
        let needs_backstop = job.deadline.is_some() || settings.backstops_for_delays;
        // A backstop is of no use to a job that may have to wait for another.
        let has_cover = !needs_backstop || mark.may_have_backstop && job.after.is_empty();
        let is_in_line = mark.plan.is_some_and(|plan| plan.start <= now);
        Ok(Self {
            own_limit,
            longest_limit: mark.longest_limit.unwrap_or(own_limit).max(own_limit),
            due,
            slack: (due - soonest_end).clamp(0, HORIZON),
            may_be_deferred: has_cover && !is_in_line,
            needs_backstop,
        })
    }
}

/// Whether a job with a deadline follows a job, directly or through others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Awaited {
    No,
    /// The job may be slowed, since the guard watches the other's deadline. It may not be
    /// deferred, since no backstop would keep that deadline.
    ByMarked,
    /// The other's owner has agreed to nothing.
    ByLoad,
}

fn awaited_by_deadlines(waiting: &[WaitingJob], order: &[usize]) -> Vec<Awaited> {
    let mut awaited = vec![Awaited::No; waiting.len()];
    for &follower in order.iter().rev() {
        let job = &waiting[follower];
        let by_itself = match (job.deadline, job.mark) {
            (None, _) => Awaited::No,
            (Some(_), Some(_)) => Awaited::ByMarked,
            (Some(_), None) => Awaited::ByLoad,
        };
        let passed_on = by_itself.max(awaited[follower]);
        for &earlier in &job.after {
            awaited[earlier] = awaited[earlier].max(passed_on);
        }
    }
    awaited
}
