//! Finds deadlines that all jobs can keep, where the given ones are too tight.
//!
//! Priorities take their turns from the highest. Within one, the jobs that fit keep their deadlines,
//! as when jobs are dropped. Each of the others, shortest first, is then due at the earliest moment
//! at which it fits beside those before it.

mod free;

use std::collections::BTreeSet;

use super::energy;
use crate::solver::exact::engine::Method;
use crate::solver::overload::dropping;
use crate::solver::restate::instance::Instance;
use crate::solver::restate::range;
use crate::support::{Meter, sort_key};
use crate::{Conflict, Cost, CostId, Error, Job, OnInfeasible, Options, Problem, Solver};
use free::FreeMachines;

/// The flows that look for exact moments may hold this many jobs in all, which takes about a
/// second. Later jobs get what one fixed schedule of the others leaves.
const MOST_JOBS_IN_FLOWS: usize = 500_000;

/// One job takes a few flows; the bound only guards against rounding that makes no headway.
const MOST_FLOWS_FOR_A_JOB: usize = 64;

/// The same problem with deadlines that fit. Every job must have a top speed.
pub fn with_deadlines_that_fit(given: &Problem, options: &Options) -> Result<Problem, Error> {
    let mut fitter = Fitter::new(given, options);
    let mut waiting: Vec<usize> = (0..given.jobs.len()).collect();
    while !waiting.is_empty() {
        waiting = fitter.take_turn(waiting)?;
    }
    let mut due = given.clone();
    for (job, fitted) in due.jobs.iter_mut().zip(&fitter.fitted.jobs) {
        job.deadline = fitted.deadline;
    }
    Ok(due)
}

struct Fitter<'a> {
    given: &'a Problem,
    options: &'a Options,
    /// The jobs at one speed, with their time at top speed as their work. A job that has no
    /// deadline yet has an empty window, which leaves it out of every flow.
    fitted: Problem,
    jobs_in_flows: usize,
}

impl<'a> Fitter<'a> {
    fn new(given: &'a Problem, options: &'a Options) -> Self {
        let mut fitted = Problem::new();
        fitted.machines.clone_from(&given.machines);
        fitted.set_default_cost(Cost::table([(1.0, 1.0)]));
        let top_speeds: Vec<f64> = given.costs.iter().map(Cost::top_speed).collect();
        for job in &given.jobs {
            fitted.add_job(Job {
                deadline: job.release,
                work: job.work / top_speeds[job.cost.0],
                cost: CostId::DEFAULT,
                max_parallelism: job.max_parallelism.min(given.machine_count()),
                ..*job
            });
        }
        Self {
            given,
            options,
            fitted,
            jobs_in_flows: 0,
        }
    }

    /// Gives deadlines to the `waiting` jobs, down to the first priority that has a late one.
    /// Returns the rest.
    fn take_turn(&mut self, waiting: Vec<usize>) -> Result<Vec<usize>, Error> {
        let given = &self.given.jobs;
        let refused = self.admit(&waiting)?;
        let is_late = |job: usize| refused.contains(&job) || self.due(job) > given[job].deadline;
        let mut late: Vec<usize> = waiting
            .iter()
            .copied()
            .filter(|&job| is_late(job))
            .collect();
        let highest = late.iter().map(|&job| given[job].priority).reduce(f64::max);
        let lowest_in_turn = highest
            .filter(|_| self.has_flows_left())
            .unwrap_or(f64::MIN);

        let mut rest = Vec::new();
        for job in waiting {
            if given[job].priority < lowest_in_turn {
                rest.push(job);
            } else if !refused.contains(&job) {
                self.fitted.jobs[job].deadline = self.due(job);
            }
        }
        late.retain(|&job| given[job].priority >= lowest_in_turn);
        late.sort_by_key(|&job| {
            let (own, end) = (&given[job], sort_key(self.end_if_alone(job)));
            (
                !sort_key(own.priority),
                end,
                sort_key(own.deadline),
                own.tie_break,
            )
        });
        let mut unsettled = Vec::new();
        for job in late {
            match self.earliest_end(job)? {
                Some(end) => self.fitted.jobs[job].deadline = end,
                None if refused.contains(&job) => unsettled.push(job),
                None => self.fitted.jobs[job].deadline = self.due(job),
            }
        }
        self.fill_in(&unsettled)?;
        Ok(rest)
    }

    /// The `waiting` jobs that cannot end when they are [due](Self::due).
    fn admit(&mut self, waiting: &[usize]) -> Result<BTreeSet<usize>, Error> {
        let standing = |job: usize| {
            let priority = sort_key(self.given.jobs[job].priority);
            (priority, self.hinted_end(job).is_some())
        };
        let mut standings: Vec<_> = waiting.iter().map(|&job| standing(job)).collect();
        standings.sort_unstable();
        let mut trial = self.fitted.clone();
        for job in &mut trial.jobs {
            job.priority = f64::MAX;
        }
        for &job in waiting {
            let rank = standings.partition_point(|&other| other < standing(job));
            trial.jobs[job].priority = rank as f64;
            trial.jobs[job].deadline = self.due(job).max(trial.jobs[job].release);
        }
        let stop = &self.options.stop;
        let mut instance = self.instance(&trial)?;
        let (_, dropped) = dropping::keep_what_fits(&trial, &mut instance, &self.method(), stop)?;
        self.jobs_in_flows += trial.jobs.len();
        let refused = dropped.into_iter().chain(trial.empty_windows());
        Ok(refused.map(|dropped| dropped.job).collect())
    }

    /// The later of a job's deadline and its hinted end.
    fn due(&self, job: usize) -> f64 {
        let deadline = self.given.jobs[job].deadline;
        self.hinted_end(job)
            .map_or(deadline, |end| end.max(deadline))
    }

    fn hinted_end(&self, job: usize) -> Option<f64> {
        let (own, hint) = (&self.given.jobs[job], self.given.hints.get(&job)?);
        let cost = &self.given.costs[own.cost.0];
        let speed = hint.speed.filter(|&speed| cost.allows(speed));
        let width = self.fitted.jobs[job].max_parallelism as f64;
        let end = hint.start + own.work / width / speed.unwrap_or(cost.top_speed());
        (hint.start >= own.release && end.is_finite()).then_some(end)
    }

    fn end_if_alone(&self, job: usize) -> f64 {
        let own = &self.fitted.jobs[job];
        own.release + own.volume()
    }

    /// The earliest moment from its deadline on by which a job fits beside the fitted ones; `None`
    /// if the flows run out. Each flow that fails names a group of jobs that lacks time, and the
    /// job is then tried with the least delay that gives this group enough.
    fn earliest_end(&mut self, job: usize) -> Result<Option<f64>, Error> {
        let mut end = self.given.jobs[job].deadline.max(self.end_if_alone(job));
        end = end.max(self.fitted.jobs[job].release.next_up());
        for _ in 0..MOST_FLOWS_FOR_A_JOB {
            if !self.has_flows_left() {
                break;
            }
            self.jobs_in_flows += self.fitted.jobs.len();
            self.fitted.jobs[job].deadline = end;
            let instance = self.instance(&self.fitted)?;
            match energy::allocate(&instance, &self.method(), &self.options.stop) {
                Ok(_) => return Ok(Some(end)),
                Err(Error::Infeasible(conflict)) => end = self.end_of(&conflict, job),
                Err(error) => return Err(error),
            }
        }
        self.fitted.jobs[job].deadline = self.fitted.jobs[job].release;
        Ok(None)
    }

    /// The deadline at which `job` would bring the jobs of `conflict` the time that they lack.
    fn end_of(&self, conflict: &Conflict, job: usize) -> f64 {
        let rivals = conflict.jobs.iter().filter(|&&other| other != job);
        let windows = rivals.map(|&other| {
            let other = &self.fitted.jobs[other];
            (other.release, other.deadline, other.max_parallelism)
        });
        let own = &self.fitted.jobs[job];
        let lacking = conflict.required_time - conflict.available_time;
        FreeMachines::new(&self.fitted, windows).take(own.deadline, lacking, own.max_parallelism)
    }

    /// Gives `jobs` in turn the first machine time that the fitted jobs leave.
    fn fill_in(&mut self, jobs: &[usize]) -> Result<(), Error> {
        if jobs.is_empty() {
            return Ok(());
        }
        // The solver runs jobs early. With time reversed it runs them late, which leaves more.
        let mut reversed = self.fitted.clone();
        for job in &mut reversed.jobs {
            (job.release, job.deadline) = (-job.deadline, -job.release);
        }
        for outage in reversed
            .machines
            .iter_mut()
            .flat_map(|group| &mut group.outages)
        {
            *outage = (-outage.1, -outage.0);
        }
        let options = Options {
            solver: None,
            on_infeasible: OnInfeasible::Reject,
            segments: false,
            ..self.options.clone()
        };
        let spans = super::solve(&reversed, &options)?.spans;
        let busy = spans
            .iter()
            .map(|span| (-span.end, -span.start, span.machines as usize));
        let mut free = FreeMachines::new(&self.fitted, busy);
        for &job in jobs {
            self.options.stop.check()?;
            let own = &mut self.fitted.jobs[job];
            let end = free.take(own.release, own.work, own.max_parallelism);
            own.deadline = end.max(self.given.jobs[job].deadline);
        }
        Ok(())
    }

    fn has_flows_left(&self) -> bool {
        self.jobs_in_flows < MOST_JOBS_IN_FLOWS
    }

    fn instance(&self, problem: &Problem) -> Result<Instance, Error> {
        let instance = Instance::new(problem, &mut Meter::new(&self.options.stop))?;
        range::check_totals(&instance, problem.machine_count())?;
        Ok(instance)
    }

    fn method(&self) -> Method {
        Method::new(Solver::ParallelJobDependent, self.options)
    }
}
