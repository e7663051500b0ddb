//! The result of an import.

use jiff::tz::TimeZone;

use super::additions::Additions;
use super::error::{Column, ImportError};
use super::formats::jobs::job::Job;
use super::formats::prices::Series;
use super::sensitivity::Sensitivity;
use super::text::Document;

/// A JSON problem, and what is known of where it came from.
pub(crate) struct Imported {
    pub json: String,
    pub basis: Basis,
    /// The line of each job, unless the file was JSON.
    pub(super) lines: Vec<usize>,
    columns: Vec<(&'static str, Column)>,
    /// The frequency sensitivity of each job of a list, where it has its own.
    pub(super) sensitivities: Vec<Option<Sensitivity>>,
    /// The zone that a log states.
    pub(super) logged_zone: Option<TimeZone>,
}

/// What a schedule's figures mean.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Basis {
    /// The speed at which the jobs really ran.
    pub logged_speed: Option<f64>,
    pub is_log: bool,
    /// Whether power follows the built-in curve.
    pub assumed_power: bool,
    /// Full power on that curve, which is otherwise 1.
    pub assumed_watts: Option<f64>,
    /// The most processors that a log uses at once, if the problem has fewer machines.
    pub(super) excess_peak: Option<usize>,
}

impl Basis {
    /// Why the logged schedule is no plan for this problem, if it is not, and the way out.
    pub fn overfilled(&self) -> Option<String> {
        let advice = |peak| {
            format!(
                "the log itself uses more processors at once than there are machines (--machines {peak})"
            )
        };
        self.excess_peak.map(advice)
    }
}

impl Imported {
    pub(super) fn of_json(json: String) -> Self {
        Self {
            json,
            basis: Basis::default(),
            lines: Vec::new(),
            columns: Vec::new(),
            sensitivities: Vec::new(),
            logged_zone: None,
        }
    }

    pub(super) fn of_jobs(
        jobs: &[Job],
        columns: Vec<(&'static str, Column)>,
        mut fields: Document,
        basis: Basis,
    ) -> Result<Self, ImportError> {
        // JSON would spell an infinity as null.
        let overflows = |job: &&Job| !job.deadline.is_finite() || !job.work.is_finite();
        if let Some(job) = jobs.iter().find(overflows) {
            return Err(ImportError::on_line(
                job.line,
                "the job's times or work are too large",
            ));
        }
        fields.set_list("jobs", jobs)?;
        Ok(Self {
            json: fields.to_string(),
            basis,
            lines: jobs.iter().map(|job| job.line).collect(),
            columns,
            sensitivities: Vec::new(),
            logged_zone: None,
        })
    }

    /// Adds what `additions` ask for. A text that is not an object is left for the service to refuse.
    pub fn add(
        &mut self,
        additions: &Additions,
        series: Option<&Series>,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        if let Some(Ok(mut problem)) = (!additions.is_empty()).then(|| Document::parse(&self.json))
        {
            additions.add_to(&mut problem, series, notes)?;
            self.json = problem.to_string();
        }
        Ok(())
    }

    /// The place in the file that a JSON Pointer into a job stands for.
    pub fn locate(&self, pointer: &str) -> Option<String> {
        let mut steps = pointer.strip_prefix("/jobs/")?.split('/');
        let line = self.lines.get(steps.next()?.parse::<usize>().ok()?)?;
        let Some(field) = steps.next() else {
            return Some(format!("line {line}"));
        };
        let within: String = steps.map(|step| format!("/{step}")).collect();
        let place = match self.columns.iter().find(|(name, _)| *name == field) {
            Some((_, column)) => format!("line {line}, {column} {within}"),
            None => format!("line {line}, {field}"),
        };
        Some(place.trim_end().to_owned())
    }
}
