//! Checks a schedule made elsewhere against a problem.

mod jobs;
mod machines;
mod optimum;
mod speeds;
mod verdict;

pub(crate) use speeds::Speeds;
pub use verdict::{Verdict, Violation, ViolationKind};

use crate::{Error, OnInfeasible, Options, Problem, Segment};
use jobs::ScheduledJob;

const JOBS_BETWEEN_POLLS: usize = 256;

/// Checks a schedule, given as each machine's segments in any order, and compares its energy
/// with the least possible.
///
/// Times and speeds are held to the rules exactly. A job's work may be off by a part in 10⁹ plus
/// the rounding of its times. With [`OnInfeasible::Drop`], jobs that never run are listed, not
/// faulted, and the optimum is that of the others.
///
/// ```
/// use slackwatt::{Job, Options, Problem, Segment, verify};
///
/// let mut problem = Problem::new();
/// problem.add_machines(1);
/// problem.add_job(Job::new(0.0, 4.0, 4.0));
///
/// let hurried = [vec![Segment::new(0, 0.0, 2.0, 2.0)]];
/// let verdict = verify(&problem, &hurried, &Options::new())?;
/// assert!(verdict.is_valid());
/// assert!(verdict.excess.is_some_and(|excess| (excess - 12.0).abs() < 1e-9));
/// # Ok::<(), slackwatt::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`solve`](crate::solve), except that a problem that is infeasible, or whose optimum
/// `f64` cannot carry through, only leaves [`Verdict::optimal_energy`] empty. A job or machine
/// that the problem does not have, or a number that is not finite, is [`Error::Invalid`].
pub fn verify(
    problem: &Problem,
    machines: &[Vec<Segment>],
    options: &Options,
) -> Result<Verdict, Error> {
    let faults = problem.faults(options);
    if !faults.is_empty() {
        return Err(Error::Invalid(faults));
    }
    let mut verdict = Verdict::default();
    let runs_by_job = machines::check(problem, machines, &options.stop, &mut verdict)?;
    verdict.energy = check_jobs(problem, runs_by_job, options, &mut verdict)?;
    verdict.optimal_energy = optimum::least_energy(problem, &verdict.unscheduled, options)?
        .filter(|energy| energy.is_finite());
    if let Some((energy, optimal)) = verdict.energy.zip(verdict.optimal_energy) {
        // A valid schedule can beat the optimum by rounding alone.
        let least = if verdict.is_valid() { 0.0 } else { f64::MIN };
        verdict.excess = Some((energy - optimal).max(least));
    }
    Ok(verdict)
}

/// Reports the violations of every job, and returns the schedule's energy if it is known.
fn check_jobs(
    problem: &Problem,
    runs_by_job: Vec<Vec<Run>>,
    options: &Options,
    verdict: &mut Verdict,
) -> Result<Option<f64>, Error> {
    let speeds: Vec<Speeds> = problem.costs.iter().map(Speeds::of).collect();
    let (mut busy_time, mut energy) = (0.0, Some(0.0));
    for (position, (job, mut runs)) in problem.jobs.iter().zip(runs_by_job).enumerate() {
        if position % JOBS_BETWEEN_POLLS == 0 {
            options.stop.check()?;
        }
        if runs.is_empty() && options.on_infeasible == OnInfeasible::Drop {
            verdict.unscheduled.push(position);
            continue;
        }
        runs.sort_by(|a, b| a.segment.start.total_cmp(&b.segment.start));
        let scheduled = ScheduledJob {
            position,
            job,
            speeds: &speeds[job.cost.0],
            runs: &runs,
        };
        let usage = scheduled.check(options.one_speed_per_job, verdict);
        busy_time += usage.time;
        energy = energy.zip(usage.energy).map(|(sum, own)| sum + own);
    }
    let idle_energy = problem.idle_power * (problem.machine_time() - busy_time).max(0.0);
    let total = energy.map(|energy| energy + idle_energy);
    Ok(total.filter(|total| total.is_finite()))
}

/// A segment and the machine it is on.
#[derive(Clone, Copy)]
struct Run {
    machine: usize,
    segment: Segment,
}

impl Run {
    fn breaks(self, kind: ViolationKind, time: f64, amount: f64) -> Violation {
        Violation {
            kind,
            job: self.segment.job,
            machine: Some(self.machine),
            time,
            amount,
        }
    }
}
