//! Puts the files of `--cost` and `--cost-profiles` into a draft.

use std::path::Path;

use super::error::ImportError;
use super::files::Files;
use super::formats::cost::read_power_file;
use super::imported::Imported;
use super::settings::Settings;
use super::sources::Source;
use crate::wire::read_cost_profiles;
use crate::words::{figure, printable};

/// Sets the default cost, and the unit of power and the idle power if the file gives them.
pub(super) fn add_cost(
    imported: &mut Imported,
    path: &Path,
    files: &dyn Files,
    settings: &Settings,
    wants_sleep: bool,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let name = files.name(path);
    let file = files.read(path, &settings.conventions, notes, |text, notes| {
        read_power_file(&text, settings, wants_sleep, notes)
    })?;
    imported.draft.cost = Some(imported.accept("/cost", Source::File(name.clone()), file.cost));
    imported.levels = file.levels;
    imported.speeds = file.speeds;
    imported.sleep_rows = file.sleep;
    if let Some(unit) = &file.power_unit {
        let source = Source::Within(name.clone(), "the unit of power");
        imported.replace("/units/power", source).units.power = Some(unit.clone());
    }

    let Some(idle) = file.idle_power else {
        return Ok(());
    };
    let unit = printable(&file.power_unit.unwrap_or_default(), 16);
    let shown = format!("{} {unit}", figure(idle));
    let shown = shown.trim_end();
    match imported.draft.idle_power {
        Some(given) if imported.sources.is_flag("/idle_power") => notes.push(format!(
            "idle machines draw {} (--idle-power), not the power file's {shown}",
            figure(given)
        )),
        _ => {
            notes.push(format!(
                "idle machines draw {shown}, as the power file has it (--idle-power)"
            ));
            let source = Source::Within(name, "the idle power");
            imported.replace("/idle_power", source).idle_power = Some(idle);
        }
    }
    Ok(())
}

pub(super) fn add_profiles(
    imported: &mut Imported,
    path: &Path,
    files: &dyn Files,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let profiles = files.read(path, &settings.conventions, notes, |text, _| {
        read_cost_profiles(&text).map_err(|refusal| ImportError::new(refusal.detail))
    })?;
    let source = Source::File(files.name(path));
    imported.draft.profiles = imported.accept("/cost_profiles", source, profiles);
    Ok(())
}
