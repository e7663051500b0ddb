//! The jobs read from a file, and the choice among them.

use crate::Hint;
use crate::import::error::ImportError;
use crate::import::formats::cost::Sensitivity;
use crate::import::settings::Settings;
use crate::import::text::value::Notation;
use crate::units::Units;
use crate::wire::{Fragment, LabelledCost};
use crate::words::counted;

/// A job as a line of a file gives it. Its values are judged with the whole draft, not here.
#[derive(Default)]
pub struct JobRow {
    pub line: usize,
    pub id: String,
    pub release: f64,
    pub deadline: f64,
    pub work: f64,
    pub max_parallelism: Option<usize>,
    pub priority: Option<f64>,
    pub cost_profile: Option<String>,
    pub cost: Option<Fragment<LabelledCost>>,
    pub sensitivity: Option<Sensitivity>,
    /// Where a log has the job.
    pub hint: Option<Hint>,
}

/// A number of processors, nodes or GPUs.
pub fn count(number: f64) -> Result<usize, String> {
    let is_count = number >= 0.0 && number.fract() == 0.0 && number <= f64::from(u32::MAX);
    let count = is_count.then_some(number as usize);
    count.ok_or_else(|| "is not a number of processors".to_owned())
}

/// Applies `--from`, `--until` and `--first`. To be left with nothing is an error.
pub fn select<T>(
    rows: &mut Vec<T>,
    release: impl Fn(&T) -> f64,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let notation = Notation::new(&settings.conventions, b',');
    let bound = |flag, text: &Option<String>, open| match text {
        Some(text) => (notation.time(text).map(|time| time.value()))
            .map_err(|cause| ImportError::new(format!("{flag} {text:?} {cause}"))),
        None => Ok(open),
    };
    let range = bound("--from", &settings.from, f64::NEG_INFINITY)?
        ..bound("--until", &settings.until, f64::INFINITY)?;
    let releases = || rows.iter().map(&release);
    let Some((first, last)) = releases().reduce(f64::min).zip(releases().reduce(f64::max)) else {
        return Err(ImportError::new("the file holds no job to schedule"));
    };
    let all = rows.len();
    rows.retain(|row| range.contains(&release(row)));
    rows.truncate(settings.first.map_or(usize::MAX, usize::from));
    if rows.is_empty() {
        let units = Units {
            time_zone: settings.conventions.time_zone.clone(),
            ..Units::default()
        };
        let (first, last) = (units.moment(first), units.moment_with_zone(last));
        return Err(ImportError::new(format!(
            "--from and --until leave no job: releases run from {first} to {last}"
        )));
    }
    if rows.len() < all {
        let left_out = counted(all - rows.len(), "job");
        notes.push(format!("left out {left_out} (--from, --until, --first)"));
    }
    Ok(())
}
