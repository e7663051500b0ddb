//! A log's second figure: what its jobs save in a plan that a batch system can run.

use crate::baseline::{Baseline, Basis, Saving};
use crate::solver::as_planned;
use crate::wire::Request;
use crate::words::counted;
use crate::{Error, OnInfeasible, Options, Problem, Schedule, Status, solve};

/// Beyond this many jobs, a search that only feeds a summary gets less effort in proportion.
const JOBS_AT_FULL_EFFORT: usize = 10_000;
/// A far larger log is judged by this many stretches of that many consecutive jobs.
const STRETCHES: usize = 3;

/// The first plan, and what the second needs besides.
pub(super) struct Counterpart<'a> {
    pub request: &'a Request,
    pub first: &'a Schedule,
    pub basis: Basis,
}

pub(super) struct Figure {
    pub saving: Option<Saving>,
    /// The jobs that its plan leaves out.
    pub dropped: usize,
    /// Why a full search may come to another figure.
    pub caveat: Option<String>,
}

impl Counterpart<'_> {
    /// Without preemption. With an `effort` of the user's, all jobs are planned with it.
    pub fn batch(&self, effort: Option<f64>) -> Result<Figure, Error> {
        let problem = &self.request.problem;
        if effort.is_some() || problem.jobs.len() <= 2 * STRETCHES * JOBS_AT_FULL_EFFORT {
            return self.search(problem, effort);
        }
        self.estimate(JOBS_AT_FULL_EFFORT)
    }

    /// Stretches of `length` jobs say which part of the limit can be had.
    fn estimate(&self, length: usize) -> Result<Figure, Error> {
        let problem = &self.request.problem;
        let sample = sample(problem, length);
        let batch = self.search(&sample, None)?;
        let limit = self.figure(&sample, &solve(&sample, &self.options())?);
        let whole = self.figure(problem, self.first);
        // What sleep alone saves is the same for both, and is known for the whole log.
        let alone = |saving: Saving| saving.by_sleep_alone.unwrap_or(0.0);
        let by_plan = |saving: Saving| saving.amount - alone(saving);
        let mut saving = None;
        if let (Some(whole), Some(batch), Some(limit)) = (whole.saving, batch.saving, limit.saving)
        {
            let part = if by_plan(limit) > 0.0 {
                by_plan(batch) / by_plan(limit)
            } else {
                0.0
            };
            saving = Some(whole.with_amount(alone(whole) + part * by_plan(whole)));
        }
        let jobs = counted(sample.jobs.len(), "job");
        Ok(Figure {
            saving,
            dropped: whole.dropped + batch.dropped.saturating_sub(limit.dropped),
            caveat: Some(format!(
                "estimated from {jobs}; --no-preemption plans them all"
            )),
        })
    }

    fn search(&self, problem: &Problem, effort: Option<f64>) -> Result<Figure, Error> {
        let modest = (JOBS_AT_FULL_EFFORT as f64 / problem.jobs.len() as f64).min(1.0);
        let options = (self.options().with_preemption(false))
            .with_effort(effort.unwrap_or(modest))
            // A plan that leaves out a few jobs, and says so, tells more than no plan.
            .with_on_infeasible(OnInfeasible::Drop);
        let plan = solve(problem, &options)?;
        let is_short = plan.summary.stopped_early || effort.is_none() && modest < 1.0;
        let caveat = "by a short search; --no-preemption may find more";
        Ok(Figure {
            caveat: (is_short && plan.status == Status::Feasible).then(|| caveat.to_owned()),
            ..self.figure(problem, &plan)
        })
    }

    fn options(&self) -> Options {
        Options {
            solver: None,
            one_speed_per_job: false,
            ..self.request.options.clone()
        }
    }

    fn figure(&self, problem: &Problem, schedule: &Schedule) -> Figure {
        let problem = as_planned(problem, &self.request.options, schedule);
        Figure {
            saving: Baseline::of(&problem, schedule, &self.basis).map(|baseline| baseline.saving()),
            dropped: schedule.unscheduled.len(),
            caveat: None,
        }
    }
}

/// `length` jobs in order of release from the middle of each equal share of the log.
fn sample(problem: &Problem, length: usize) -> Problem {
    let mut by_release: Vec<usize> = (0..problem.jobs.len()).collect();
    by_release.sort_by(|&a, &b| problem.jobs[a].release.total_cmp(&problem.jobs[b].release));
    let shares = by_release
        .chunks_exact(by_release.len() / STRETCHES)
        .take(STRETCHES);
    let kept = shares.flat_map(|share| &share[(share.len() - length) / 2..][..length]);
    let mut sample = problem.clone();
    sample.jobs.clear();
    sample.hints.clear();
    for (position, job) in kept.enumerate() {
        sample.add_job(problem.jobs[*job]);
        sample
            .hints
            .extend(problem.hints.get(job).map(|&hint| (position, hint)));
    }
    sample
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use serde_json::json;

    use super::*;
    use crate::wire::{Limits, read_problem};
    use crate::{Hint, Job, Stop};

    #[test]
    fn the_estimate_is_right_where_all_jobs_are_alike() {
        // Each takes 400 as logged, 290 by mixing two levels, and 320 at the one that fits.
        let levels = [(1.0, 100), (1.5, 240), (2.0, 400)]
            .map(|(speed, power)| json!({"speed": speed, "power": power}));
        let job = |n: u32| json!({"id": n.to_string(), "release": 3 * n, "deadline": f64::from(3 * n) + 1.5, "work": 2});
        let jobs = Vec::from_iter((0..12).map(job));
        let json =
            json!({"machines": 1, "cost": {"type": "table", "levels": levels}, "jobs": jobs})
                .to_string();
        let request = &read_problem(
            json.as_bytes(),
            &Limits::default(),
            &Stop::new(),
            Instant::now(),
        )
        .unwrap();
        let first = &request.solve().unwrap();
        let counterpart = Counterpart {
            request,
            first,
            basis: Basis::default(),
        };
        let figure = counterpart.estimate(1).unwrap();
        assert!((figure.saving.unwrap().amount - 12.0 * 80.0).abs() < 1e-9);
        assert!(figure.caveat.unwrap().starts_with("estimated from 3 jobs"));
    }

    #[test]
    fn a_sample_spreads_over_the_log_and_keeps_each_jobs_hint() {
        let mut problem = Problem::new();
        for (position, release) in (0..19).rev().map(f64::from).enumerate() {
            problem.add_job(Job::new(release, 99.0, 1.0));
            problem.set_hint(position, Hint::new(release));
        }
        let sample = sample(&problem, 2);
        let releases = [2.0, 3.0, 8.0, 9.0, 14.0, 15.0];
        assert!(sample.jobs.iter().map(|job| job.release).eq(releases));
        assert!(sample.hints.values().map(|hint| hint.start).eq(releases));
    }
}
