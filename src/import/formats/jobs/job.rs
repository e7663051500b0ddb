//! The jobs read from a file, and the choice among them.

use serde::Serialize;
use serde_json::value::RawValue;

use crate::import::error::ImportError;
use crate::import::settings::Settings;
use crate::import::text::value::Notation;
use crate::units::Units;
use crate::words::counted;

/// A job as the JSON problem spells it. Its values are judged there, not here.
#[derive(Debug, Default, Serialize)]
pub struct Job {
    #[serde(skip)]
    pub line: usize,
    pub id: String,
    pub release: f64,
    pub deadline: f64,
    pub work: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_parallelism: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub priority: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_profile: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<Hint>,
}

/// Where a log has the job.
#[derive(Debug, Serialize)]
pub struct Hint {
    pub start: f64,
    /// `None` for the top speed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed: Option<f64>,
}

/// A number of processors.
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
