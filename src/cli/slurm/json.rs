//! A pass's report, for programs.

use serde::Serialize;

use crate::policy::Time;
use crate::slurm::{Outcome, Report, Row};
use crate::units::Scale;
use crate::words::printable;

#[derive(Serialize)]
struct Line<'a> {
    partition: &'a str,
    units: UnitNames<'a>,
    jobs: Vec<JobLine<'a>>,
    /// The calls that remove backstops which no waiting job holds.
    calls: Vec<String>,
}

#[derive(Serialize)]
struct UnitNames<'a> {
    energy: &'a str,
    bill: &'a str,
}

#[derive(Serialize)]
struct JobLine<'a> {
    id: &'a str,
    name: String,
    outcome: &'static str,
    reason: Option<&'static str>,
    start: Option<Time>,
    khz: Option<u32>,
    own_limit: Option<i64>,
    limit: Option<i64>,
    backstop: Option<Period>,
    energy_saved: Option<f64>,
    bill_saved: Option<f64>,
    calls: Vec<String>,
    applied: bool,
}

#[derive(Serialize)]
struct Period {
    start: Time,
    end: Time,
}

pub(super) fn line(report: &Report) -> String {
    let energy = report.units.energy_scale(f64::MAX);
    let bill = report.units.bill_scale();
    let line = Line {
        partition: &report.partition,
        units: UnitNames {
            energy: &energy.unit,
            bill: &bill.unit,
        },
        jobs: report
            .rows
            .iter()
            .map(|row| job(row, &energy, &bill))
            .collect(),
        calls: report.other_calls().map(text).collect(),
    };
    // Only a map with odd keys can fail to be written.
    serde_json::to_string(&line).unwrap_or_default()
}

fn job<'a>(row: &'a Row, energy: &Scale, bill: &Scale) -> JobLine<'a> {
    let (outcome, start, khz, reason) = match row.outcome {
        Outcome::Planned { start, kilohertz } => ("planned", Some(start), kilohertz, None),
        Outcome::Left(why) => ("left", None, None, Some(why.words())),
        Outcome::Untouched(why) => ("untouched", None, None, Some(why.words())),
        Outcome::GivenBack => ("given_back", None, None, None),
    };
    let calls = row.change.iter().flat_map(|change| change.calls());
    JobLine {
        id: &row.id,
        name: text(&row.name),
        outcome,
        reason,
        start,
        khz,
        own_limit: row.own_limit,
        limit: row.limit,
        backstop: row.backstop.map(|backstop| Period {
            start: backstop.start,
            end: backstop.end,
        }),
        energy_saved: row.saving.map(|saving| saving.energy * energy.factor),
        bill_saved: row
            .saving
            .and_then(|saving| Some(saving.bill? * bill.factor)),
        calls: calls.map(text).collect(),
        applied: row.is_applied,
    }
}

fn text(value: impl ToString) -> String {
    printable(&value.to_string(), usize::MAX)
}
