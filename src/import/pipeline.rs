//! The whole way from named files and flags to a draft.

use std::path::Path;

use clap::Args;

use super::additions::Additions;
use super::error::ImportError;
use super::files::Files;
use super::formats::prices::{Series, read_prices};
use super::imported::Imported;
use super::overrides::Overrides;
use super::settings::Settings;
use super::sleep::SleepFlags;
use super::sources::Source;
use super::{jobs_file, machine_files, sensitivity};
use crate::wire::{Draft, Limits};

/// All that a user may say about a file of jobs.
#[derive(Debug, Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Flags {
    #[command(flatten)]
    pub overrides: Overrides,
    #[command(flatten)]
    pub additions: Additions,
    #[command(flatten)]
    pub sleep: SleepFlags,
    #[command(flatten)]
    pub settings: Settings,
}

/// Makes a problem of the jobs in `file` and the files that `flags` name. Whatever was skipped or
/// assumed is added to `notes`, even if the import then fails.
pub(crate) fn import(
    file: &Path,
    flags: &Flags,
    files: &dyn Files,
    limits: &Limits,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    let (settings, additions) = (&flags.settings, &flags.additions);
    let name = files.name(file);
    let text = files.read(file, &settings.conventions, notes, |text, _| Ok(text))?;
    let is_problem = jobs_file::is_problem(&text);
    let draft = if is_problem {
        Draft::read(text.as_bytes(), limits)
    } else {
        Draft::new(limits)
    };
    let mut imported = Imported::new(draft, name.clone());
    flags.describe_machines(&mut imported, files, notes)?;

    let jobs = if is_problem {
        jobs_file::check_problem(settings, additions)
    } else {
        jobs_file::add_jobs(&mut imported, &text, settings, additions, notes)
    };
    jobs.map_err(|error| error.in_file(&name))?;
    drop(text);

    let series = flags.series(&imported, files, notes)?;
    // What could not be read is refused in the words of the service, and not built upon.
    if imported.draft.is_readable() {
        additions.settle_units(&mut imported.draft, series.as_ref(), notes)?;
        if let Some((path, series)) = additions.prices.prices.as_deref().zip(series) {
            let source = Source::File(files.name(path));
            additions.add_prices(&mut imported, source, &series, notes)?;
        }
        additions.add_power_cap(&mut imported, notes)?;
        sensitivity::apply(&mut imported, additions.frequency_sensitivity, notes)?;
        flags.sleep.apply(&mut imported, notes);
    }
    Ok(imported)
}

impl Flags {
    /// The files that the flags name.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let (overrides, prices) = (&self.overrides, &self.additions.prices);
        let paths = [&overrides.cost, &overrides.cost_profiles, &prices.prices];
        paths.into_iter().filter_map(|path| path.as_deref())
    }

    /// Sets all that does not depend on the jobs. A flag outranks a power file, and that outranks
    /// a JSON problem.
    pub(super) fn describe_machines(
        &self,
        imported: &mut Imported,
        files: &dyn Files,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        let settings = &self.settings;
        self.overrides.apply(imported);
        if let Some(path) = &self.overrides.cost {
            let wants_sleep = self.sleep.is_on(&imported.basis);
            machine_files::add_cost(imported, path, files, settings, wants_sleep, notes)?;
        }
        if let Some(path) = &self.overrides.cost_profiles {
            machine_files::add_profiles(imported, path, files, settings, notes)?;
        }
        if let Some(zone) = &settings.conventions.time_zone {
            let draft = imported.replace("/units/time_zone", Source::Flag("--time-zone"));
            draft.units.time_zone = Some(zone.clone());
        }
        self.additions.name_units(imported, notes);
        Ok(())
    }

    pub(super) fn series(
        &self,
        imported: &Imported,
        files: &dyn Files,
        notes: &mut Vec<String>,
    ) -> Result<Option<Series>, ImportError> {
        let (prices, conventions) = (&self.additions.prices, &self.settings.conventions);
        let Some(path) = &prices.prices else {
            return Ok(None);
        };
        let logged_zone = imported.logged_zone.as_ref();
        let series = files.read(path, conventions, notes, |text, notes| {
            read_prices(&text, prices, conventions, logged_zone, notes)
        });
        series.map(Some)
    }
}
