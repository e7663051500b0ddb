//! Sorts the jobs by what may be done to them. It needs no file and no solver, so its verdicts
//! stand when those fail.

use super::dependencies::Dependencies;
use super::fate::{Entry, Fate, Placement, Why};
use super::opt_in::OptIn;
use super::window::Window;
use crate::slurm::pass::Pass;
use crate::slurm::read::{Hold, Job, State};
use crate::slurm::{MINUTE, Time};

pub(in crate::slurm) fn triage(pass: &Pass) -> Vec<Entry<'_>> {
    let dependencies = Dependencies::new(&pass.jobs);
    let entries = waiting(pass).map(|job| {
        let opt_in = OptIn::of(&job.comment.text);
        let delay = match opt_in {
            OptIn::Delay(delay) => Some(delay),
            _ => None,
        };
        let mut window = Window::of(job, delay, pass.margin, pass.now);
        let fate = ownership(pass, job, opt_in).unwrap_or_else(|| {
            let clear_at = dependencies.clear_at(job);
            window.earliest = window.earliest.max(clear_at.unwrap_or(0));
            let obstacle = obstacle(job, opt_in, pass.now)
                .or(clear_at.is_none().then_some(Why::Dependent))
                .or(dependencies.is_awaited(job).then_some(Why::Awaited));
            let fate = obstacle.map_or_else(|| standing(pass, job, &window), Fate::Left);
            held(job, fate).unwrap_or(fate)
        });
        Entry { job, fate, window }
    });
    entries.collect()
}

/// The verdicts of `release`.
pub(in crate::slurm) fn give_back(pass: &Pass) -> Vec<Entry<'_>> {
    let entries = waiting(pass).map(|job| Entry {
        job,
        fate: ownership(pass, job, OptIn::of(&job.comment.text)).unwrap_or(Fate::GivenBack),
        window: Window::default(),
    });
    entries.collect()
}

fn waiting(pass: &Pass) -> impl Iterator<Item = &Job> {
    pass.jobs.iter().filter(|job| job.state == State::Pending)
}

/// The fate of a job that is not ours to plan.
fn ownership(pass: &Pass, job: &Job, opt_in: OptIn) -> Option<Fate> {
    let partition = &pass.partition.name;
    let is_here = job.is_in(partition);
    let was_ours = (job.record()).is_some_and(|record| is_here || record.partition == *partition);
    let is_ours = is_here && opt_in.is_given();
    Some(if (is_ours || was_ours) && !pass.rights.may_change(job) {
        Fate::Untouched(Why::NoRight)
    } else if is_ours && may_have_lost_its_record(job, pass.now) {
        Fate::Untouched(Why::RecordLost)
    } else if is_ours {
        return None;
    } else if was_ours {
        Fate::GivenBack
    } else if job.has_first_hold() && opt_in != OptIn::None {
        Fate::Untouched(if is_here {
            Why::Misspelt
        } else {
            Why::OtherPartition
        })
    } else {
        Fate::Unmarked
    })
}

/// Its limit and start may then be ours, and to plan it again would compound them.
fn may_have_lost_its_record(job: &Job, now: Time) -> bool {
    let is_delayed = job.eligible.is_some_and(|start| start > now);
    let is_written =
        (job.admin_comment.as_ref()).is_some_and(|comment| is_delayed || !comment.text.is_empty());
    is_written && job.record().is_none() && job.hold.is_none()
}

/// Why a job cannot be planned, by what it says of itself.
fn obstacle(job: &Job, opt_in: OptIn, now: Time) -> Option<Why> {
    let was_left = job.record().is_some_and(|record| record.is_left);
    let was_planned = job.record().is_some_and(|record| record.start.is_some());
    let was_moved = was_planned && job.planned_start(now).is_none();
    let is_open_ended = opt_in == OptIn::Plain && job.deadline.is_none();
    let obstacles = [
        (was_left, Why::LeftEarlier),
        (was_moved, Why::StartChanged),
        (opt_in == OptIn::BadDelay, Why::BadDelay),
        (is_open_ended, Why::NoDeadline),
        (job.limit.is_none(), Why::NoLimit),
        (job.partitions.contains(','), Why::SeveralPartitions),
        (job.id.contains('+'), Why::Heterogeneous),
        (job.has_reservation, Why::InReservation),
    ];
    (obstacles.into_iter()).find_map(|(applies, why)| applies.then_some(why))
}

/// What is left of a job's earlier plan, before prices and room are known.
fn standing(pass: &Pass, job: &Job, window: &Window) -> Fate {
    let (Some(start), Some(record)) = (job.planned_start(pass.now), job.record()) else {
        return Fate::Open;
    };
    let kilohertz = job.kilohertz();
    if record.partition != pass.partition.name || record.kilohertz != kilohertz {
        return Fate::Open;
    }
    // The run time is not known here, but the limit is less than a minute longer.
    let own = job.own_limit().unwrap_or(0);
    let run = (kilohertz.and(job.limit)).map_or(0, |limit| (limit - 1) * MINUTE + 1);
    let run = run.max(own * MINUTE);
    let is_throttled = pass.throttle(job).is_some();
    let placement = Placement { start, kilohertz };
    if start > pass.now && start > window.latest_start(own, run, 1) {
        Fate::Open
    } else if start > pass.now {
        Fate::Planned(placement)
    } else if kilohertz.is_some() && window.is_missed(window.earliest, own, run, is_throttled) {
        Fate::Left(Why::Late)
    } else {
        Fate::Due(placement)
    }
}

/// A hold that is not ours to lift stays, and so does the rest of the job. Only a raised limit
/// goes once the plan is void, since Slurm would remove the job for it sooner.
fn held(job: &Job, fate: Fate) -> Option<Fate> {
    let why = match job.hold? {
        Hold::Administrator => Why::HeldByAdministrator,
        Hold::Owner if job.has_first_hold() => return None,
        Hold::Owner => Why::HeldAgain,
    };
    let is_raised = job.limit != job.own_limit();
    Some(match fate {
        Fate::Open | Fate::Left(_) if is_raised => Fate::Left(why),
        _ => Fate::Untouched(why),
    })
}
