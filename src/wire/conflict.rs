//! Tells a person which jobs do not fit, and what would help.

use super::Refusal;
use super::names::Names;
use super::schema::{self, Code};
use crate::Conflict;

const MOST_NAMED_IN_PROSE: usize = 5;

pub(super) fn refusal(conflict: &Conflict, job_ids: &Names) -> Refusal {
    let jobs = conflict.jobs.iter();
    let conflict = schema::Conflict {
        jobs: jobs.map(|&job| job_ids.get(job).to_owned()).collect(),
        required_time: conflict.required_time,
        available_time: conflict.available_time,
        start: conflict.start,
        end: conflict.end,
        speedup_needed: conflict.speedup_needed,
    };
    let detail = format!("{} {}", cause(&conflict), remedy(&conflict));
    Refusal {
        conflict: Some(Box::new(conflict)),
        ..Refusal::new(Code::Infeasible, detail)
    }
}

fn cause(conflict: &schema::Conflict) -> String {
    let (jobs, need, windows_hold) = match conflict.jobs.len() {
        1 => ("job", "needs", "its window holds"),
        _ => ("jobs", "need", "their windows hold"),
    };
    let who = format!("{jobs} {}", listed(&conflict.jobs));
    let when = format!(
        "Between {} and {}",
        plain(conflict.start),
        plain(conflict.end)
    );
    if conflict.available_time == 0.0 {
        return format!("{when}, no machine is available for {who}.");
    }
    if is_exactly_full(conflict) {
        return format!(
            "{when}, {who} compete for {} of machine time. Those with a top speed need all of it, \
             and leave no time at all for those without.",
            rounded(conflict.available_time)
        );
    }
    format!(
        "{when}, {who} {need} {} of machine time at top speed, but {windows_hold} only {}: \
         {} too little.",
        rounded(conflict.required_time),
        rounded(conflict.available_time),
        rounded(conflict.required_time - conflict.available_time),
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
        "To get a schedule, {}widen the windows, add machines, or set `on_infeasible` to \"drop\".",
        faster.unwrap_or_default()
    )
}

fn is_exactly_full(conflict: &schema::Conflict) -> bool {
    conflict.required_time <= conflict.available_time
}

fn listed(ids: &[String]) -> String {
    let named = ids.iter().take(MOST_NAMED_IN_PROSE);
    let mut parts: Vec<String> = named.map(|id| format!("{id:?}")).collect();
    if ids.len() > parts.len() {
        parts.push(format!("{} more", ids.len() - parts.len()));
    }
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() {
        return last;
    }
    format!("{} and {last}", parts.join(", "))
}

/// Six significant digits; the fields beside the sentence carry the rest.
fn rounded(value: f64) -> String {
    plain(format!("{value:.5e}").parse().unwrap_or(value))
}

/// `Display` would spell out all 300 digits of 1e300.
fn plain(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").to_owned()
}
