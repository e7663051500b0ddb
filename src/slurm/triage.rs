//! Sorts the waiting jobs by what may be done to them. It needs no file and no solver, so its
//! verdicts stand when those fail.

use super::backstop::has_own_reservation;
use super::fate::{Fate, Verdict, Why};
use super::opt_in::OptIn;
use super::read::{Cluster, Hold, Job, State};
use crate::policy::{MINUTE, Time};

/// A job opts in with a begin time about three minutes ahead. One within this time of its
/// submission is taken to be that, and not a start that we set.
const LONGEST_OPT_IN_WAIT: Time = 5 * MINUTE;

/// A verdict for each waiting job, in the order of their ids.
pub(super) fn triage(cluster: &Cluster) -> Vec<Verdict<'_>> {
    judge_each(cluster, |job| {
        let fate = obstacle(cluster, job).map_or(Fate::Open, Fate::Left);
        if job.stays_held() {
            while_held(job, fate, cluster.now)
        } else {
            fate
        }
    })
}

/// The verdicts of `release`.
pub(super) fn give_back(cluster: &Cluster) -> Vec<Verdict<'_>> {
    judge_each(cluster, |_| Fate::GivenBack { keeps_age: true })
}

/// `judge` is asked only about the jobs that are ours to plan.
fn judge_each(cluster: &Cluster, judge: impl Fn(&Job) -> Fate) -> Vec<Verdict<'_>> {
    let mut verdicts = Vec::new();
    for job in &cluster.jobs {
        if job.state == State::Pending {
            let fate = unless_ours(cluster, job).unwrap_or_else(|| judge(job));
            verdicts.push(Verdict { job, fate });
        }
    }
    verdicts
}

/// The fate of a job that is not ours to plan.
fn unless_ours(cluster: &Cluster, job: &Job) -> Option<Fate> {
    let (partition, opt_in) = (&cluster.partition.name, OptIn::of(&job.comment.text));
    let is_here = job.is_in(partition);
    let is_ours = is_here && opt_in.is_given();
    let was_ours = match job.record() {
        Some(record) => is_here || record.partition == *partition,
        None => false,
    };
    let looks_marked = job.has_first_hold() && opt_in != OptIn::None;
    if (is_ours || was_ours) && !cluster.rights.may_change(job) {
        Some(Fate::Untouched(Why::NoRight))
    } else if is_ours && may_have_lost_its_record(job, cluster.now) {
        Some(Fate::Untouched(Why::RecordLost))
    } else if is_ours {
        None
    } else if was_ours {
        Some(Fate::GivenBack { keeps_age: false })
    } else if looks_marked && is_here {
        Some(Fate::Untouched(Why::Misspelt))
    } else if looks_marked {
        Some(Fate::Untouched(Why::OtherPartition))
    } else {
        Some(Fate::Unmarked)
    }
}

/// If somebody has overwritten the record, the job's limit and start may still be ours, and to
/// plan it again would compound them.
fn may_have_lost_its_record(job: &Job, now: Time) -> bool {
    let Some(comment) = &job.admin_comment else {
        return false;
    };
    if job.record().is_some() || job.hold.is_some() {
        return false;
    }
    match job.eligible {
        Some(start) if start > now => start > job.submit + LONGEST_OPT_IN_WAIT,
        _ => !comment.text.is_empty(),
    }
}

/// Why a marked job cannot be planned, whatever the prices and the load.
fn obstacle(cluster: &Cluster, job: &Job) -> Option<Why> {
    let opt_in = OptIn::of(&job.comment.text);
    let was_left = job.record().is_some_and(|record| record.is_left);
    let was_planned = job.record().is_some_and(|record| record.start.is_some());
    let was_moved = was_planned && job.planned_start(cluster.now).is_none();
    let is_open_ended = opt_in == OptIn::Plain && job.deadline.is_none();
    let obstacles = [
        (was_left, Why::LeftEarlier),
        // A requeue resets the submit time, so the job's delay would count twice.
        (was_moved || job.was_requeued, Why::StartChanged),
        (job.is_blocked_by_its_limit(), Why::Limited),
        (opt_in == OptIn::BadDelay, Why::BadDelay),
        (is_open_ended, Why::NoDeadline),
        (job.limit.is_none(), Why::NoLimit),
        (job.partitions.contains(','), Why::SeveralPartitions),
        (job.id.contains('+'), Why::Heterogeneous),
        (has_own_reservation(job), Why::InReservation),
        (cluster.partition.width(job) == 0, Why::NoGpu),
        (!cluster.rights.sees_all_jobs, Why::LoadHidden),
    ];
    let first = obstacles.into_iter().find(|&(applies, _)| applies);
    first.map(|(_, why)| why)
}

/// A hold that is not ours to lift stays, and so does the rest of the job. Only a raised limit
/// goes once the plan is void, since Slurm would remove the job for it sooner.
fn while_held(job: &Job, fate: Fate, now: Time) -> Fate {
    let why = match job.hold {
        Some(Hold::Owner) => Why::HeldAgain,
        _ => Why::HeldByAdministrator,
    };
    let has_plan = fate == Fate::Open && job.planned_start(now) > Some(now);
    if !has_plan && job.limit != job.own_limit() {
        Fate::Left(why)
    } else {
        Fate::Untouched(why)
    }
}
