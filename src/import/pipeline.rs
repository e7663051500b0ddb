//! The whole way from named files and flags to a JSON problem.

use std::path::Path;

use clap::Args;
use jiff::tz::TimeZone;

use super::additions::Additions;
use super::error::ImportError;
use super::files::{Files, place};
use super::formats::cost::{Speeds, read_cost};
use super::formats::prices::{Series, read_prices};
use super::imported::Imported;
use super::overrides::Overrides;
use super::problem::read;
use super::sensitivity;
use super::settings::Settings;
use super::text::Document;

/// All that a user may say about a file of jobs.
#[derive(Debug, Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Flags {
    #[command(flatten)]
    pub overrides: Overrides,
    #[command(flatten)]
    pub additions: Additions,
    #[command(flatten)]
    pub settings: Settings,
}

/// Makes a problem of the jobs in `file` and the files that `flags` name. Whatever was skipped or
/// assumed is added to `notes`, even if the import then fails.
pub(crate) fn import(
    file: &Path,
    flags: &Flags,
    files: &dyn Files,
    notes: &mut Vec<String>,
) -> Result<Imported, ImportError> {
    let (settings, additions) = (&flags.settings, &flags.additions);
    let conventions = &settings.conventions;
    let (fields, speeds) = flags.fields(files, notes)?;
    let mut imported = files.read(file, conventions, notes, |text, notes| {
        read(text, fields, settings, additions, notes)
    })?;
    let series = flags.series(files, imported.logged_zone.as_ref(), notes)?;
    flags.complete(&mut imported, series.as_ref(), speeds, notes)?;
    Ok(imported)
}

impl Flags {
    /// The flag, or the file and the place in it, that the field at a JSON Pointer came from.
    pub fn locate(
        &self,
        pointer: &str,
        file: &Path,
        files: &dyn Files,
        imported: &Imported,
    ) -> String {
        let field = pointer.split('/').nth(1).unwrap_or_default();
        let is_flag = (self.overrides.fields()).is_ok_and(|flags| flags.get(field).is_some());
        if let Some(path) = self.file_of(field) {
            place(&files.name(path), &pointer[1 + field.len()..])
        } else if field == "power_caps" && self.additions.power_cap.is_some() {
            "--power-cap".to_owned()
        } else if field == "preemption" && is_flag {
            "--no-preemption".to_owned()
        } else if is_flag {
            format!("--{}", field.replace('_', "-"))
        } else {
            let within = imported.locate(pointer);
            place(&files.name(file), within.as_deref().unwrap_or(pointer))
        }
    }

    /// The files that the flags name.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let fields = ["cost", "cost_profiles", "energy_prices"].into_iter();
        fields.filter_map(|field| self.file_of(field))
    }

    pub(super) fn series(
        &self,
        files: &dyn Files,
        logged_zone: Option<&TimeZone>,
        notes: &mut Vec<String>,
    ) -> Result<Option<Series>, ImportError> {
        let (prices, conventions) = (&self.additions.prices, &self.settings.conventions);
        let series = prices.prices.as_deref().map(|path| {
            files.read(path, conventions, notes, |text, notes| {
                read_prices(&text, prices, conventions, logged_zone, notes)
            })
        });
        series.transpose()
    }

    /// Adds what depends on the jobs.
    pub(super) fn complete(
        &self,
        imported: &mut Imported,
        series: Option<&Series>,
        speeds: Speeds,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        imported.add(&self.additions, series, notes)?;
        sensitivity::apply(
            imported,
            self.additions.frequency_sensitivity,
            speeds,
            notes,
        )
    }

    /// The fields that do not depend on the jobs, and what the speeds of their cost stand for.
    pub(super) fn fields(
        &self,
        files: &dyn Files,
        notes: &mut Vec<String>,
    ) -> Result<(Document, Speeds), ImportError> {
        let mut fields = self.overrides.fields()?;
        let conventions = &self.settings.conventions;
        let mut speeds = Speeds::OfTheClock;
        if let Some(path) = &self.overrides.cost {
            speeds = files.read(path, conventions, notes, |text, notes| {
                read_cost(&text, &mut fields, &self.settings, notes)
            })?;
        }
        if let Some(path) = &self.overrides.cost_profiles {
            let profiles = files.read_object(path, conventions, notes)?;
            fields.set_json("cost_profiles", profiles.to_string());
        }
        if let Some(zone) = &conventions.time_zone {
            fields.set_time_zone(zone)?;
        }
        self.additions.name_units(&mut fields)?;
        Ok((fields, speeds))
    }

    /// The file that a field of the problem came from, if it has one of its own.
    fn file_of(&self, field: &str) -> Option<&Path> {
        match field {
            "cost" => self.overrides.cost.as_deref(),
            "cost_profiles" => self.overrides.cost_profiles.as_deref(),
            "energy_prices" => self.additions.prices.prices.as_deref(),
            _ => None,
        }
    }
}
