//! A pass's report, for people and for programs.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;
use serde_json::{Value, json};

use crate::cli::style::{GOOD, STRONG, label};
use crate::slurm::{Outcome, Report, Row, Saving, Why};
use crate::units::Units;
use crate::words::{MOMENT, counted, date_in, percent, printable, zone_name};

const MOST_JOBS_NAMED: usize = 5;
const LONGEST_NAME: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shown {
    /// Every marked job, and the calls to be made.
    Plan,
    /// The jobs that were changed.
    Changes,
}

/// Dates are in `zone`, or else in that of the machine, as Slurm's own are.
pub(super) fn summary(report: &Report, shown: Shown, zone: Option<TimeZone>) -> String {
    let rows = report.rows.iter();
    let listed: Vec<_> = rows
        .filter(|row| shown == Shown::Plan || row.is_applied)
        .collect();
    let mut lines = Vec::new();
    if !listed.is_empty() {
        lines = table(
            &listed,
            &report.units,
            &zone.unwrap_or_else(TimeZone::system),
        );
        lines.push(String::new());
    }
    let changes = report.rows.iter().filter_map(|row| row.change.as_ref());
    let (to_change, changed) = (changes.clone().count(), listed.len());
    if shown == Shown::Plan && to_change > 0 {
        let calls = changes.flat_map(|change| change.calls());
        lines.extend(calls.map(|call| printable(&call.to_string(), usize::MAX)));
        lines.push(String::new());
    }
    let partition = printable(&report.partition, LONGEST_NAME);
    let is_planned = |row: &&Row| matches!(row.outcome, Outcome::Planned { .. });
    let planned = counted(report.rows.iter().filter(is_planned).count(), "job");
    let changes = match shown {
        Shown::Plan => format!("apply would change {to_change}"),
        Shown::Changes if changed == to_change => format!("{changed} changed"),
        Shown::Changes => format!("{changed} changed, {} skipped", to_change - changed),
    };
    lines.push(format!(
        "{}{planned} planned in {partition}; {changes}",
        label("Queue")
    ));
    let savings = report.rows.iter().filter_map(|row| row.saving);
    if let Some(total) = savings.reduce(Saving::plus) {
        let share =
            (total.share()).map(|share| format!(", or {} of what they take", percent(share)));
        lines.push(format!(
            "{}{GOOD}{}{GOOD:#}{} if started at once at top speed",
            label("Saving"),
            amount(total, &report.units),
            share.unwrap_or_else(|| " on what they take".to_owned()),
        ));
    }
    lines.join("\n")
}

fn table(rows: &[&Row], units: &Units, zone: &TimeZone) -> Vec<String> {
    let start = format!("start ({})", zone_name(zone));
    let header = [
        "job",
        "nodes",
        &start,
        "frequency",
        "limit",
        "saving",
        "name",
    ]
    .map(String::from);
    let cells = rows.iter().map(|row| {
        let (start, frequency) = match row.outcome {
            Outcome::Planned { start, kilohertz } => (
                date_in(zone, start as f64, MOMENT),
                kilohertz.map_or("top".to_owned(), |khz| {
                    format!("{} MHz", f64::from(khz) / 1e3)
                }),
            ),
            Outcome::Left(_) | Outcome::GivenBack => ("its own".to_owned(), "top".to_owned()),
            Outcome::Untouched(_) => ("untouched".to_owned(), String::new()),
        };
        let limit = match row.own_limit == row.limit {
            true => clock(row.limit),
            false => format!("{} → {}", clock(row.own_limit), clock(row.limit)),
        };
        let saving = row.saving.map(|saving| amount(saving, units));
        // Last, so that no name can push the figures about.
        let name = printable(&row.name, LONGEST_NAME);
        let (id, nodes) = (row.id.clone(), row.nodes.to_string());
        [
            id,
            nodes,
            start,
            frequency,
            limit,
            saving.unwrap_or_default(),
            name,
        ]
    });
    let rows: Vec<_> = [header].into_iter().chain(cells).collect();
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .fold(0, usize::max)
    };
    let [a, b, c, d, e, f] = std::array::from_fn(width);
    let line = |[id, nodes, start, frequency, limit, saving, name]: &[String; 7]| {
        format!(
            "{id:a$}  {nodes:>b$}  {start:c$}  {frequency:>d$}  {limit:>e$}  {saving:>f$}  {name}"
        )
    };
    let mut lines: Vec<_> = rows.iter().map(line).collect();
    lines[0] = format!("{STRONG}{}{STRONG:#}", lines[0]);
    lines
}

fn amount(saving: Saving, units: &Units) -> String {
    (saving.bill).map_or_else(|| units.energy(saving.energy), |bill| units.bill(bill))
}

fn clock(minutes: Option<i64>) -> String {
    minutes.map_or("none".to_owned(), |minutes| {
        match (minutes / 60, minutes % 60) {
            (0, minutes) => format!("{minutes}m"),
            (hours, 0) => format!("{hours}h"),
            (hours, minutes) => format!("{hours}h{minutes:02}m"),
        }
    })
}

/// Why jobs have no plan, one line for each reason.
pub(super) fn notes(report: &Report) -> Vec<String> {
    let mut groups: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for row in &report.rows {
        let group = match row.outcome {
            Outcome::Left(why) => ("left to Slurm, at top speed", why),
            Outcome::Untouched(why) => ("not touched", why),
            Outcome::Planned { .. } | Outcome::GivenBack => continue,
        };
        groups.entry(group).or_default().push(&row.id);
    }
    let note = |((fate, why), ids): ((_, Why), Vec<&str>)| {
        let named = ids[..ids.len().min(MOST_JOBS_NAMED)].join(", ");
        let jobs = match ids.len() {
            1 => format!("job {named} is"),
            ..=MOST_JOBS_NAMED => format!("jobs {named} are each"),
            count => format!("jobs {named} and {} more are each", count - MOST_JOBS_NAMED),
        };
        format!("{jobs} {fate}: {}", why.words())
    };
    groups.into_iter().map(note).collect()
}

pub(super) fn json(report: &Report) -> Value {
    let (energy, bill) = (
        report.units.energy_scale(f64::MAX),
        report.units.bill_scale(),
    );
    let jobs = report.rows.iter().map(|row| {
        let (outcome, start, kilohertz, why) = match row.outcome {
            Outcome::Planned { start, kilohertz } => ("planned", Some(start), kilohertz, None),
            Outcome::Left(why) => ("left", None, None, Some(why.words())),
            Outcome::Untouched(why) => ("untouched", None, None, Some(why.words())),
            Outcome::GivenBack => ("given_back", None, None, None),
        };
        let calls = row.change.iter().flat_map(|change| change.calls());
        json!({
            "id": row.id,
            "name": printable(&row.name, usize::MAX),
            "outcome": outcome,
            "reason": why,
            "start": start,
            "khz": kilohertz,
            "own_limit": row.own_limit,
            "limit": row.limit,
            "energy_saved": row.saving.map(|saving| saving.energy * energy.factor),
            "bill_saved": row.saving.and_then(|saving| Some(saving.bill? * bill.factor)),
            "calls": calls.map(|call| printable(&call.to_string(), usize::MAX)).collect::<Value>(),
            "applied": row.is_applied,
        })
    });
    json!({
        "partition": report.partition,
        "units": {"energy": energy.unit, "bill": bill.unit},
        "jobs": jobs.collect::<Value>(),
    })
}
