//! From a log and the flags to the scenario that is replayed.

use super::args::Args;
use crate::baseline::Basis;
use crate::import::{Files, ImportError, LoggedJob, SiteFiles, import_log};
use crate::policy::{DAY, FORECAST_HISTORY, HORIZON, Site, Time};
use crate::replay::{Meter, ReplayedJob, Sample, Scenario, Suspension, move_by_weeks};
use crate::units::Units;
use crate::words::{counted, printable};

/// The longest time limit that Slurm takes. A longer one in a log stands for none.
const LONGEST_LIMIT: f64 = 365.0 * DAY as f64;
/// In Unix seconds: the year 5000 or so.
const LATEST_TIME: f64 = 1e11;

pub(super) struct Setup {
    pub scenario: Scenario,
    pub units: Units,
    pub basis: Basis,
}

impl Setup {
    pub fn read(
        args: &Args,
        files: &dyn Files,
        notes: &mut Vec<String>,
    ) -> Result<Self, ImportError> {
        let (logged, machine_files) = import_log(&args.log, &args.flags, files, notes)?;
        let jobs = jobs(args, logged, &machine_files, notes)?;
        let mut basis = machine_files.basis;
        let site = site(args, &jobs, &machine_files, &mut basis, notes)?;
        let units = machine_files.units;
        let scenario = Scenario {
            jobs,
            machines: machine_files.machines,
            meter: Meter::new(site.prices.as_deref()),
            suspension: site.sleep.map(|sleep| Suspension {
                sleep,
                after: args.sleep_after,
            }),
            already_sleeps: basis.already_sleeps,
            site,
            prices_appear: (args.prices_at, units.zone()),
            has_deadlines: args.as_deadline,
            follows_the_service: args.follow,
            every: args.every,
            settings: args.policy.settings(&args.flags),
        };
        Ok(Self {
            scenario,
            units,
            basis,
        })
    }
}

fn jobs(
    args: &Args,
    logged: Vec<LoggedJob>,
    site: &SiteFiles,
    notes: &mut Vec<String>,
) -> Result<Vec<ReplayedJob>, ImportError> {
    let mut jobs = Vec::with_capacity(logged.len());
    for job in logged {
        if job.run_time > LONGEST_LIMIT || job.release.abs().max(job.start.abs()) > LATEST_TIME {
            let (id, line) = (printable(&job.id, 40), job.line);
            let message =
                format!("job {id} on line {line} runs for over a year, or at no likely date");
            return Err(ImportError::new(message));
        }
        let limit = job.time_limit.filter(|&limit| limit <= LONGEST_LIMIT);
        jobs.push(ReplayedJob::new(
            job.release,
            job.start,
            job.run_time,
            limit,
            job.width,
        ));
    }
    let all = jobs.len();
    jobs.retain(|job| job.machines <= site.machines);
    if jobs.is_empty() {
        return Err(ImportError::new(
            "every job is wider than the cluster (--machines)",
        ));
    } else if jobs.len() < all {
        let left_out = counted(all - jobs.len(), "job");
        notes.push(format!(
            "left out {left_out} wider than the cluster (--machines)"
        ));
    }
    if let Some(date) = args.move_to {
        let midnight = site.units.zone().to_timestamp(date.into());
        let midnight = midnight.map_err(|error| ImportError::new(format!("--move-to: {error}")))?;
        move_by_weeks(&mut jobs, midnight.as_second());
    }
    let (load, opt_in, seed) = (args.load, args.opt_in, args.seed);
    Sample { load, opt_in, seed }.draw(&mut jobs);
    if jobs.is_empty() {
        return Err(ImportError::new("--load leaves no job"));
    }
    Ok(jobs)
}

/// The prices must reach over the jobs as they were logged. The replay also takes those that the
/// forecast needs before that, and those after it, since jobs may now end later.
fn site(
    args: &Args,
    jobs: &[ReplayedJob],
    files: &SiteFiles,
    basis: &mut Basis,
    notes: &mut Vec<String>,
) -> Result<Site, ImportError> {
    let logged_ends = jobs
        .iter()
        .map(|job| job.submit + job.logged_wait + job.run_time);
    let (first, last): (Time, Time) = (jobs[0].submit, logged_ends.max().unwrap_or(0));
    if let Some(series) = &files.prices {
        let (logged, (from, until)) = ((first as f64, last as f64), series.extent());
        series.cover(logged, &args.flags.additions.prices, &mut Vec::new())?;
        basis.replayed_prices = logged.0 < from || until < logged.1;
    }
    files.for_policy(
        (first - FORECAST_HISTORY, last + HORIZON),
        &args.flags,
        notes,
    )
}
