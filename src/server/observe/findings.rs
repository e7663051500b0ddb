//! What the solver's results tell an operator: above all, where it fell short of its promise.

use std::time::Duration;

use super::metrics;
use crate::wire::{Code, Refusal};
use crate::{Options, Schedule, Status};

pub fn solved(options: &Options, schedule: &Schedule, took: Duration) {
    metrics::count_solve(schedule, took);
    let is_exact = options.preemption && !options.one_speed_per_job;
    if is_exact && schedule.status != Status::Optimal {
        metrics::count_unproved();
        let (gap, jobs) = (schedule.gap, schedule.jobs.len());
        tracing::warn!(
            gap,
            jobs,
            "an exact solve could not prove its schedule optimal"
        );
    }
}

pub fn refused(refusal: &Refusal) {
    if refusal.code == Code::Internal {
        tracing::error!(cause = refusal.detail.as_str(), "failed");
    }
}

/// No problem is known to cause either, so these tests plant the results.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::server::admission::Budget;
    use crate::{Job, Problem};

    fn log_of(report: impl FnOnce()) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        let log = tracing_subscriber::fmt().with_ansi(false);
        let log = log.with_writer(file.reopen().unwrap()).finish();
        tracing::subscriber::with_default(log, report);
        std::fs::read_to_string(file).unwrap()
    }

    fn unproved_solves() -> u32 {
        let text = metrics::render_metrics(&[], &Budget::new(0));
        let mut counts = text
            .lines()
            .filter_map(|line| line.strip_prefix("slackwatt_unproved_solves_total "));
        counts.next().unwrap().parse().unwrap()
    }

    #[test]
    fn only_a_gap_that_nobody_asked_for_is_logged_and_counted() {
        let mut problem = Problem::new();
        problem.add_machines(1);
        problem.add_job(Job::new(0.0, 1.0, 1.0));
        let optimal = crate::solve(&problem, &Options::new()).unwrap();
        let mut feasible = optimal.clone();
        (feasible.status, feasible.gap) = (Status::Feasible, 0.25);
        for (options, schedule, is_reported) in [
            (Options::new(), &feasible, true),
            (Options::new(), &optimal, false),
            (Options::new().with_preemption(false), &feasible, false),
            (
                Options::new().with_one_speed_per_job(true),
                &feasible,
                false,
            ),
        ] {
            let before = unproved_solves();
            let log = log_of(|| solved(&options, schedule, Duration::ZERO));
            assert_eq!(log.contains("gap=0.25"), is_reported, "{log}");
            assert_eq!(unproved_solves() - before, u32::from(is_reported));
        }
    }

    #[test]
    fn only_a_bug_is_logged_with_its_cause() {
        let logged = |code| log_of(|| refused(&Refusal::new(code, "a bound too high")));
        assert!(logged(Code::Internal).contains(r#"cause="a bound too high""#));
        assert_eq!(logged(Code::InvalidRequest), "");
    }
}
