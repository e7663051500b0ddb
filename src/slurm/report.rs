//! What a pass has decided, job by job.

use super::backstop::{self, Backstops, Removal};
use super::call::Call;
use super::change::{Change, Swap};
use super::fate::{Fate, Placement, Verdict, Why};
use super::opt_in::OptIn;
use super::read::{Cluster, Job, QueueReader};
use super::record::Frequency;
use super::terms::Terms;
use crate::policy::{Backstop, LEAST_MARGIN, MINUTE, Reason, Saving, Time};
use crate::units::Units;

#[derive(Debug)]
pub(crate) struct Report {
    pub partition: String,
    pub units: Units,
    /// The jobs that start first come first, and so do their calls.
    pub rows: Vec<Row>,
    /// For the backstops that no row removes, and that no job needs any more.
    pub(super) removals: Vec<Removal>,
    pub(super) reader: QueueReader,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub id: String,
    pub name: String,
    pub nodes: usize,
    pub outcome: Outcome,
    /// In minutes, as is `limit`.
    pub own_limit: Option<i64>,
    pub limit: Option<i64>,
    pub backstop: Option<Backstop>,
    pub saving: Option<Saving>,
    /// Whether it waits for a start that we set.
    pub is_deferred: bool,
    /// Whether it would end past its delay, or within the least margin of its deadline, even if it
    /// started now.
    pub is_late: bool,
    pub change: Option<Change>,
    pub is_applied: bool,
    /// What takes this row's place if its new backstop cannot be had.
    pub(super) fallback: Option<Box<Row>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Planned { start: Time, kilohertz: Option<u32> },
    Left(Why),
    Untouched(Why),
    GivenBack,
}

impl Report {
    pub(super) fn new(cluster: &Cluster, verdicts: &[Verdict], units: Units) -> Self {
        let backstops = Backstops::of(cluster);
        let mut rows = Vec::new();
        for verdict in verdicts {
            rows.extend(Row::new(cluster, &backstops, verdict.job, verdict.fate));
        }
        rows.sort_by_key(|row| match row.outcome {
            Outcome::Planned { start, .. } => start,
            Outcome::Left(_) | Outcome::GivenBack => Time::MIN,
            Outcome::Untouched(_) => Time::MAX,
        });

        let mut unneeded = backstops.stale().to_vec();
        for verdict in verdicts {
            // Such a job has lost both its mark and its record.
            if verdict.fate == Fate::Unmarked && cluster.rights.may_reserve() {
                unneeded.extend(backstops.held_by(verdict.job));
            }
        }
        let removal = |reservation| backstops.removal(reservation, None);
        Self {
            partition: cluster.partition.name.clone(),
            units,
            rows,
            removals: unneeded.into_iter().map(removal).collect(),
            reader: cluster.reader,
        }
    }

    /// The calls that belong to no row.
    pub fn other_calls(&self) -> impl Iterator<Item = &Call> {
        self.removals.iter().flat_map(Removal::calls)
    }
}

impl Row {
    fn new(cluster: &Cluster, backstops: &Backstops, job: &Job, fate: Fate) -> Option<Self> {
        let held = backstops.window_of(job);
        let (outcome, backstop) = match fate {
            Fate::Unmarked | Fate::Open => return None,
            Fate::Untouched(why) => (Outcome::Untouched(why), held),
            Fate::Left(why) => (Outcome::Left(why), held),
            Fate::GivenBack { .. } => (Outcome::GivenBack, None),
            Fate::Planned(placement) => {
                let kilohertz = placement.frequency.map(Frequency::kilohertz);
                let start = placement.start;
                (Outcome::Planned { start, kilohertz }, placement.backstop)
            }
        };
        let mut swap = Swap::default();
        if backstop != held && cluster.rights.may_reserve() {
            swap.new = backstop.and_then(|window| backstop::creation(job, window, cluster));
            swap.old = backstops
                .held_by(job)
                .map(|old| backstops.removal(old, Some(job)));
        }

        let (mut saving, mut is_deferred, mut fallback) = (None, false, None);
        if let Fate::Planned(placement) = fate {
            saving = placement.saving;
            is_deferred = placement.start > job.since(cluster.now).max(cluster.now);
            if backstop.is_some() && backstop != held {
                let fate = without_new_backstop(cluster, job, placement, held);
                fallback = Self::new(cluster, backstops, job, fate);
                if swap.new.is_none() {
                    return fallback;
                }
            }
        }
        let terms = Terms::new(cluster, job, fate);
        let limit = terms.as_ref().map_or(job.limit, |terms| terms.limit);
        Some(Self {
            id: job.id.clone(),
            name: job.name.clone(),
            nodes: job.nodes,
            outcome,
            own_limit: job.own_limit(),
            limit,
            backstop,
            saving,
            is_deferred,
            is_late: is_late(job, limit.unwrap_or(0) * MINUTE, cluster.now),
            change: terms.and_then(|terms| Change::new(job, &terms, swap)),
            is_applied: false,
            fallback: fallback.map(Box::new),
        })
    }
}

/// A job that holds a backstop takes its new plan if that one covers it, and else keeps its old
/// plan. A job that holds none is not deferred.
fn without_new_backstop(
    cluster: &Cluster,
    job: &Job,
    new: Placement,
    held: Option<Backstop>,
) -> Fate {
    let left = Fate::Left(Why::Policy(Reason::NoBackstop));
    let Some(window) = held else {
        return left;
    };
    let is_covered = new.start <= window.start && new.limit * MINUTE <= window.end - window.start;
    if is_covered {
        return Fate::Planned(Placement {
            backstop: held,
            ..new
        });
    }
    Placement::standing(job, held, cluster.now).map_or(left, Fate::Planned)
}

fn is_late(job: &Job, limit: Time, now: Time) -> bool {
    let own_limit = job.own_limit().unwrap_or(0) * MINUTE;
    let delay = OptIn::of(&job.comment.text).delay();
    let by_delay = delay.map(|delay| job.since(now) + own_limit + delay);
    let by_deadline = job.deadline.map(|deadline| deadline - LEAST_MARGIN);
    by_delay
        .into_iter()
        .chain(by_deadline)
        .any(|due| now + limit > due)
}
