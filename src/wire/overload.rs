//! Tells a person which jobs do not fit, and what would help.

use super::Refusal;
use super::names::Names;
use super::schema::{self, Code};
use crate::units::Units;
use crate::words::figure;
use crate::{Conflict, DropReason, Dropped};

const MOST_NAMED_IN_PROSE: usize = 5;

pub(super) fn infeasible(conflict: &Conflict, job_ids: &Names, units: &Units) -> Refusal {
    let jobs = conflict.jobs.iter();
    let conflict = schema::Conflict {
        jobs: jobs.map(|&job| job_ids.get(job).to_owned()).collect(),
        required_time: conflict.required_time,
        available_time: conflict.available_time,
        start: conflict.start,
        end: conflict.end,
        speedup_needed: conflict.speedup_needed,
    };
    let detail = format!("{} {}", cause(&conflict, units), remedy(&conflict));
    Refusal {
        conflict: Some(Box::new(conflict)),
        ..Refusal::new(Code::Infeasible, detail)
    }
}

pub(super) fn no_plan_found(unplaced: &[Dropped], job_ids: &Names) -> Refusal {
    let who = |jobs: &[&Dropped]| {
        let ids: Vec<String> = jobs
            .iter()
            .map(|job| job_ids.get(job.job).to_owned())
            .collect();
        format!(
            "{} {}",
            if ids.len() == 1 { "job" } else { "jobs" },
            listed(ids.iter())
        )
    };
    // More effort cannot help a job that has a reason of its own, so that reason comes first.
    let has_own_reason = |job: &&Dropped| {
        !matches!(
            job.reason,
            DropReason::NoRoomFound | DropReason::FollowsDropped
        )
    };
    let reason = unplaced
        .iter()
        .find(has_own_reason)
        .map_or(DropReason::NoRoomFound, |job| job.reason);
    let alike: Vec<&Dropped> = unplaced.iter().filter(|job| job.reason == reason).collect();
    let detail = match reason {
        DropReason::NoRoomFound => format!(
            "The search found no plan without preemption that has room for {}; one may exist all \
             the same. {}",
            who(&alike),
            advice(reason)
        ),
        _ => format!(
            "There is no plan without preemption for {}: {}{reason}. {}",
            who(&alike),
            if alike.len() > 1 { "for each, " } else { "" },
            advice(reason)
        ),
    };
    let unplaced: Vec<_> = unplaced.iter().map(|job| named(job, job_ids)).collect();
    Refusal {
        unplaced,
        ..Refusal::new(Code::NoPlanFound, detail)
    }
}

/// What would get a plan for a job that has no place for `reason`.
fn advice(reason: DropReason) -> &'static str {
    match reason {
        DropReason::NoRoomFound => {
            "Raise `effort`, give the jobs a `hint`, widen the windows, or set `on_infeasible` to \
             \"late\" or \"drop\"."
        }
        DropReason::SharesMachine => {
            "Correct `running.machines`, or leave out a job that has ended."
        }
        DropReason::TooManyRunning => {
            "List every machine that runs a job, also one that is going down, or leave out a job \
             that has ended."
        }
        DropReason::PinnedSpeed => {
            "Leave out `running.speed` if the job may go faster, or send `now` to let a running \
             job end late."
        }
        DropReason::CannotContinue => {
            "Move the outage, or send `now` to have it wait until the running job ends."
        }
        DropReason::PowerCap => "Raise the cap, or set `on_infeasible` to \"late\" or \"drop\".",
        DropReason::CapBelowIdle => "Raise the cap, or list some machines as unavailable.",
        _ => "Widen the windows, or set `on_infeasible` to \"late\" or \"drop\".",
    }
}

pub(super) fn named(dropped: &Dropped, job_ids: &Names) -> schema::Unscheduled {
    schema::Unscheduled {
        id: job_ids.get(dropped.job).to_owned(),
        reason: dropped.reason.to_string(),
    }
}

fn cause(conflict: &schema::Conflict, units: &Units) -> String {
    let (jobs, need, windows_hold) = match conflict.jobs.len() {
        1 => ("job", "needs", "its window holds"),
        _ => ("jobs", "need", "their windows hold"),
    };
    let who = format!("{jobs} {}", listed(conflict.jobs.iter()));
    let is_dated = units.are_dates((conflict.start, conflict.end));
    let (start, end) = match is_dated {
        true => (
            units.moment(conflict.start),
            units.moment_with_zone(conflict.end),
        ),
        false => (plain(conflict.start), plain(conflict.end)),
    };
    let when = format!("Between {start} and {end}");
    let of_machine_time = if is_dated {
        " machine-hours"
    } else {
        " of machine time"
    };
    let time = |time: f64| {
        if is_dated {
            figure(time / 3600.0)
        } else {
            rounded(time)
        }
    };
    if conflict.available_time == 0.0 {
        return format!("{when}, no machine is available for {who}.");
    }
    if is_exactly_full(conflict) {
        return format!(
            "{when}, {who} compete for {}{of_machine_time}. Those with a top speed need all of it, \
             and leave no time at all for those without.",
            time(conflict.available_time)
        );
    }
    format!(
        "{when}, {who} {need} {}{of_machine_time} at top speed, but {windows_hold} only {}: \
         {} too little.",
        time(conflict.required_time),
        time(conflict.available_time),
        time(conflict.required_time - conflict.available_time),
    )
}

fn remedy(conflict: &schema::Conflict) -> String {
    let faster = conflict.speedup_needed.map(|factor| {
        if is_exactly_full(conflict) {
            return "raise the top speeds, ".to_owned();
        }
        let percent = rounded((factor - 1.0) * 100.0);
        format!("raise all top speeds by {percent}%, ")
    });
    format!(
        "To get a schedule, {}widen the windows, add machines, or set `on_infeasible` to \"late\" or \"drop\".",
        faster.unwrap_or_default()
    )
}

fn is_exactly_full(conflict: &schema::Conflict) -> bool {
    conflict.required_time <= conflict.available_time
}

fn listed<'a>(mut ids: impl ExactSizeIterator<Item = &'a String>) -> String {
    let named = ids.by_ref().take(MOST_NAMED_IN_PROSE);
    let mut items: Vec<String> = named.map(|id| format!("{id:?}")).collect();
    if ids.len() > 0 {
        items.push(format!("{} more", ids.len()));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        return last;
    }
    format!("{} and {last}", items.join(", "))
}

/// Six significant digits; the fields beside the sentence carry the rest.
fn rounded(value: f64) -> String {
    plain(format!("{value:.5e}").parse().unwrap_or(value))
}

/// `Display` would spell out all 300 digits of 1e300.
fn plain(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").to_owned()
}
