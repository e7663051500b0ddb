//! What the flags and their files say of a cluster whose jobs come from elsewhere: from its live
//! queue, or from a log that is played forward.

use std::path::Path;

use super::error::ImportError;
use super::files::Files;
use super::formats::cost::{Level, Sensitivity};
use super::formats::jobs::log::LoggedJob;
use super::formats::jobs::read_log;
use super::formats::prices::Series;
use super::imported::Imported;
use super::per::Per;
use super::pipeline::Flags;
use super::sensitivity::Curve;
use super::{jobs_file, sensitivity, typical_server};
use crate::baseline::Basis;
use crate::units::Units;
use crate::wire::{Draft, Limits};
use crate::words::figure;
use crate::{Sleep, Stop};

pub(crate) struct Cluster {
    pub machines: usize,
    pub processors_each: f64,
    /// Whether it switches idle machines off, as `--already-sleeps` says.
    pub sleeps: bool,
}

/// All values have been judged as those of a request are. Times are in seconds.
pub(crate) struct SiteFiles {
    pub machines: usize,
    /// The highest setting first if all have one, else the fastest first. Never empty.
    pub levels: Vec<Level>,
    pub idle_power: f64,
    pub sleep: Option<Sleep>,
    pub power_cap: Option<f64>,
    pub units: Units,
    /// All that the file has.
    pub prices: Option<Series>,
    pub basis: Basis,
}

pub(crate) fn import_site(
    cluster: &Cluster,
    flags: &Flags,
    files: &dyn Files,
    notes: &mut Vec<String>,
) -> Result<SiteFiles, ImportError> {
    let mut imported = Imported::new(Draft::new(&Limits::NONE), "the partition".to_owned());
    imported.basis.already_sleeps = cluster.sleeps;
    flags.describe_machines(&mut imported, files, notes)?;
    let draft = &mut imported.draft;
    draft.set_machines(cluster.machines);
    draft.units.time = Some("s".to_owned());
    let is_assumed = draft.cost.is_none();
    flags.additions.check(true, is_assumed)?;
    if is_assumed {
        let each = flags.additions.typical_watts(Per::Cpu);
        let watts = each.unwrap_or(typical_server::watts(Per::Cpu)) * cluster.processors_each;
        typical_server::assume(draft, 1.0, Some(watts), Per::Node);
        notes.push(format!(
            "power: a busy machine is assumed to draw {} W (--cost)",
            figure(watts)
        ));
        imported.basis.assumed_power = true;
        imported.basis.assumed_watts = Some(watts);
    } else if draft.idle_power.is_none() {
        notes.push("idle machines are taken to draw nothing (--idle-power)".to_owned());
    }
    finish(imported, flags, files, notes)
}

/// The jobs of a log that the flags select, and the cluster that ran them.
pub(crate) fn import_log(
    file: &Path,
    flags: &Flags,
    files: &dyn Files,
    notes: &mut Vec<String>,
) -> Result<(Vec<LoggedJob>, SiteFiles), ImportError> {
    let (settings, additions) = (&flags.settings, &flags.additions);
    let mut imported = Imported::new(Draft::new(&Limits::NONE), files.name(file));
    flags.describe_machines(&mut imported, files, notes)?;
    let log = files.read(file, &settings.conventions, notes, |text, notes| {
        let Some(mut log) = read_log(&text, settings)? else {
            return Err(jobs_file::not_a_log(&text));
        };
        jobs_file::size_cluster(&mut imported, &mut log, settings, notes)?;
        let watts = additions.typical_watts(log.per);
        let watts = watts.or(Some(typical_server::watts(log.per)));
        jobs_file::settle_logged_power(&mut imported, log.per, settings, watts, notes);
        additions.check(true, imported.basis.assumed_power)?;
        Ok(log)
    })?;
    Ok((log.jobs, finish(imported, flags, files, notes)?))
}

fn finish(
    mut imported: Imported,
    flags: &Flags,
    files: &dyn Files,
    notes: &mut Vec<String>,
) -> Result<SiteFiles, ImportError> {
    let additions = &flags.additions;
    let prices = flags.series(&imported, files, notes)?;
    additions.settle_units(&mut imported.draft, prices.as_ref(), notes)?;
    flags.sleep.apply(&mut imported, notes);
    imported.draft.options.preemption = false;
    let power_cap = additions.power_cap;
    let power_cap = power_cap.map(|cap| cap.power(&imported.draft, notes));
    let curve = Curve::of_default(&imported);

    let request = imported.draft.judge(&Stop::new()).map_err(|refusal| {
        ImportError::new(match refusal.errors.first() {
            Some(fault) => format!(
                "{}: {}",
                imported.sources.locate(&fault.pointer),
                fault.message
            ),
            None => refusal.detail,
        })
    })?;
    let Some(curve) = curve.filter(|curve| curve.top.is_finite()) else {
        let message = "--cost needs a top speed, at which time limits hold; give it a max_speed";
        return Err(ImportError::new(message));
    };
    let beta = additions.frequency_sensitivity;
    sensitivity::describe(
        beta.as_slice(),
        imported.basis.is_log,
        imported.speeds,
        notes,
    );
    let beta = beta.unwrap_or(Sensitivity::FULL);
    curve.check(beta)?;
    Ok(SiteFiles {
        machines: request.problem.machine_count(),
        levels: top_first(curve.levels(beta, None)),
        idle_power: request.problem.idle_power,
        sleep: request.problem.sleep,
        power_cap: power_cap.transpose()?,
        units: request.units,
        prices,
        basis: imported.basis,
    })
}

/// A machine that is asked for nothing runs at its highest setting, which measurements may show
/// not to be its fastest.
fn top_first(mut levels: Vec<Level>) -> Vec<Level> {
    levels.sort_by(|a, b| {
        b.speed
            .total_cmp(&a.speed)
            .then(a.power.total_cmp(&b.power))
    });
    if levels.iter().all(|level| level.setting.is_some()) {
        let height = |level: &Level| level.setting.map_or(0.0, |setting| setting.amount());
        levels.sort_by(|a, b| height(b).total_cmp(&height(a)));
    }
    levels
}
