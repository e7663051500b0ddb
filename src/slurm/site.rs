//! The operator's files, cut down to what this Slurm can carry out.

use std::fs;

use super::error::Error;
use super::opt_in::OptIn;
use super::read::{Cluster, Place};
use crate::Sleep;
use crate::import::{self, Files, Flags, ImportError, Per, SiteFiles, import_site};
use crate::policy::{DAY, FORECAST_HISTORY, HORIZON, Level, MINUTE, Site, Time};
use crate::units::Units;

const PROLOG: &str = "slackwatt-task-prolog";
/// The prologs of earlier releases lack this word. They know no GPUs, and they let a job that is
/// submitted from a slowed one run slowly too.
const SIGN_OF_CURRENT_PROLOG: &str = "SLURM_SLACKWATT_ASKED";

/// Whatever was assumed is added to `notes`, even if reading then fails.
pub(super) fn read(
    cluster: &Cluster,
    flags: &Flags,
    files: &dyn Files,
    notes: &mut Vec<String>,
) -> Result<(Site, Units), Error> {
    let partition = &cluster.partition;
    let outline = import::Cluster {
        machines: partition.machines(),
        processors_each: partition.cpus_per_machine(),
        sleeps: partition.suspend_time.is_some(),
    };
    let bad_input = |error: ImportError| Error::BadInput(error.to_string());
    let given = import_site(&outline, flags, files, notes).map_err(bad_input)?;
    let mut site = with_prices(&given, cluster, flags, notes).map_err(bad_input)?;

    keep_levels_with_a_frequency(&mut site.levels);
    let lack = match flags.overrides.cost {
        _ if site.levels.len() > 1 => None,
        Some(_) => Some("--cost names no lower frequency, as a column \"frequency (MHz)\" would"),
        None => Some("no frequencies are known (--cost)"),
    };
    if let Some(obstacle) = obstacle_to_slowing(cluster, notes).or(lack) {
        notes.push(format!("jobs are only shifted, not slowed: {obstacle}"));
        site.levels.truncate(1);
    } else if partition.per != Per::Gpu && !binds_tasks(cluster) {
        let note = "Slurm sets a requested frequency only with task/affinity or task/cgroup";
        notes.push(note.to_owned());
    }

    let idle = given.idle_power * outline.machines as f64;
    if given.power_cap.is_some_and(|cap| cap < idle) {
        let idle = given.units.power(idle);
        notes.push(format!(
            "the idle partition draws {idle}, more than --power-cap"
        ));
    }
    site.sleep = sleep(&given, cluster, notes);
    Ok((site, given.units))
}

/// Keeps the top level, and each lower one that has a frequency of its own.
fn keep_levels_with_a_frequency(levels: &mut Vec<Level>) {
    let mut seen = Vec::new();
    levels.retain(|level| {
        let is_new = level.kilohertz.is_some() && !seen.contains(&level.kilohertz);
        let is_top = seen.is_empty();
        seen.push(level.kilohertz);
        is_top || is_new
    });
}

/// Why a recorded frequency would reach no job, or would harm it.
fn obstacle_to_slowing(cluster: &Cluster, notes: &mut Vec<String>) -> Option<&'static str> {
    let config = &cluster.config;
    if cluster.rights.place() != Place::AdminComment {
        return Some("raising a limit and recording a frequency take a Slurm administrator");
    }
    // A site's own prolog may call ours. This host need not have the file that the nodes have.
    let path = config.text("TaskProlog");
    let script = fs::read_to_string(path).unwrap_or_default();
    if !path.ends_with(PROLOG) && !script.contains(PROLOG) {
        return Some("Slurm's TaskProlog does not run slackwatt-task-prolog");
    }
    let is_outdated =
        path.ends_with(PROLOG) && !script.is_empty() && !script.contains(SIGN_OF_CURRENT_PROLOG);
    if cluster.partition.per == Per::Gpu {
        return is_outdated.then_some("the installed slackwatt-task-prolog knows no GPUs");
    }
    if is_outdated {
        notes.push(format!(
            "install {path} anew: this one lets a job that is submitted from a slowed one run \
             slowly too"
        ));
    }
    let refuses_frequency =
        config.is_from((23, 11)) && !config.lists("CpuFreqGovernors", "UserSpace");
    refuses_frequency.then_some("srun would fail, since Slurm's CpuFreqGovernors lacks UserSpace")
}

fn binds_tasks(cluster: &Cluster) -> bool {
    let plugins = cluster.config.text("TaskPlugin");
    plugins.contains("affinity") || plugins.contains("cgroup")
}

/// Slurm lets a node idle for its `SuspendTime` first, which counts as part of going down.
fn sleep(given: &SiteFiles, cluster: &Cluster, notes: &mut Vec<String>) -> Option<Sleep> {
    let sleep = given.sleep?;
    if !given.basis.already_sleeps {
        let note = "Slurm suspends no nodes here, so none is planned to sleep (--already-sleeps)";
        notes.push(note.to_owned());
        return None;
    }
    let idling = cluster.partition.suspend_time.unwrap_or(0) as f64;
    if idling == 0.0 {
        return Some(sleep);
    }
    let down = sleep.down.unwrap_or_default();
    let time = idling + down.time;
    let energy = idling * given.idle_power + down.time * down.power;
    Some(sleep.with_down(time, (energy / time).max(sleep.power)))
}

/// The site with its prices around now. A hole in them that cannot be filled is an error only
/// where a job could run.
fn with_prices(
    given: &SiteFiles,
    cluster: &Cluster,
    flags: &Flags,
    notes: &mut Vec<String>,
) -> Result<Site, ImportError> {
    // Notes name these times, and are not to change with every pass.
    let today = cluster.now / DAY * DAY;
    let (wide, mut wide_notes) = (
        (today - FORECAST_HISTORY, today + DAY + HORIZON),
        Vec::new(),
    );
    let Ok(site) = given.for_policy(wide, flags, &mut wide_notes) else {
        return given.for_policy((cluster.now, last_end(cluster)), flags, notes);
    };
    notes.append(&mut wide_notes);
    Ok(site)
}

/// The latest time by which any marked job is to end.
fn last_end(cluster: &Cluster) -> Time {
    let mut last = cluster.now + MINUTE;
    for job in &cluster.jobs {
        let opt_in = OptIn::of(&job.comment.text);
        let end_at_once = job.since(cluster.now) + job.own_limit().unwrap_or(0) * MINUTE;
        let by_delay = opt_in.delay().map(|delay| end_at_once + delay);
        let by_deadline = job.deadline.filter(|_| opt_in.is_given());
        last = last.max(by_delay.into_iter().chain(by_deadline).min().unwrap_or(0));
    }
    last.min(cluster.now + HORIZON)
}
