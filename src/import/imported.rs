//! A problem as it is put together from files and flags.

use jiff::tz::TimeZone;

use super::error::ImportError;
use super::formats::cost::{Level, Sensitivity, SleepFigures, Speeds};
use super::formats::jobs::job::JobRow;
use super::sources::{Source, Sources};
use crate::Job;
use crate::baseline::Basis;
use crate::wire::{Draft, Fragment};

pub(crate) struct Imported {
    pub draft: Draft,
    pub sources: Sources,
    pub basis: Basis,
    /// The frequency sensitivity of each job of a list, where it has its own.
    pub(super) sensitivities: Vec<Option<Sensitivity>>,
    /// The zone that a log states.
    pub(super) logged_zone: Option<TimeZone>,
    /// The levels of the default cost with their settings, if it is a table of measurements.
    pub(super) levels: Vec<Level>,
    /// What the speeds of the default cost stand for.
    pub(super) speeds: Speeds,
    /// What the power file says of sleep.
    pub(super) sleep_rows: SleepFigures,
}

impl Imported {
    /// `file` names the file of jobs.
    pub(super) fn new(draft: Draft, file: String) -> Self {
        Self {
            draft,
            sources: Sources {
                file,
                ..Sources::default()
            },
            basis: Basis::default(),
            sensitivities: Vec::new(),
            logged_zone: None,
            levels: Vec::new(),
            speeds: Speeds::OfTheClock,
            sleep_rows: SleepFigures::default(),
        }
    }

    /// Records that `source` sets the field at a JSON Pointer, and returns the draft to set it in.
    /// Whatever was wrong with the field's earlier value no longer counts.
    pub(super) fn replace(&mut self, field: &'static str, source: Source) -> &mut Draft {
        self.sources.fields.insert(field, source);
        self.draft.forget_faults(field);
        &mut self.draft
    }

    /// As [`Self::replace`], for a value that may have faults of its own. Returns the value.
    pub(super) fn accept<T>(&mut self, field: &'static str, source: Source, new: Fragment<T>) -> T {
        self.replace(field, source).accept(field, new)
    }

    pub(super) fn add_jobs(&mut self, rows: Vec<JobRow>) -> Result<(), ImportError> {
        for row in rows {
            if !row.deadline.is_finite() || !row.work.is_finite() {
                let cause = "the job's times or work are too large";
                return Err(ImportError::on_line(row.line, cause));
            }
            let job = Job::new(row.release, row.deadline, row.work)
                .with_max_parallelism(row.max_parallelism.unwrap_or(1))
                .with_priority(row.priority.unwrap_or(0.0));
            let profile = row.cost_profile.as_deref();
            self.draft
                .add_job(&row.id, job, row.hint, profile, row.cost);
            self.sources.lines.push(row.line);
            self.sensitivities.push(row.sensitivity);
        }
        Ok(())
    }
}
