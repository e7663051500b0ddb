//! A pass's report, for people.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;

use crate::cli::style::{GOOD, STRONG, label};
use crate::policy::Saving;
use crate::slurm::{Outcome, Report, Row, Why};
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
    let mut calls: Vec<_> = report.other_calls().collect();
    calls.extend(changes.flat_map(|change| change.calls()));
    if shown == Shown::Plan && !calls.is_empty() {
        for call in calls {
            lines.push(printable(&call.to_string(), usize::MAX));
        }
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
    let has_backstop = |row: &&Row| row.backstop.is_some();
    let backstops = match report.rows.iter().filter(has_backstop).count() {
        0 => String::new(),
        count => format!(", with {}", counted(count, "backstop")),
    };
    lines.push(format!(
        "{}{planned} planned in {partition}{backstops}; {changes}",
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
    ];
    let mut table = vec![header.map(String::from)];
    table.extend(rows.iter().map(|row| cells(row, units, zone)));
    let mut widths = [0; 7];
    for row in &table {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
    let [a, b, c, d, e, f, _] = widths;
    let mut lines = Vec::new();
    for [id, nodes, start, frequency, limit, saving, name] in table {
        lines.push(format!(
            "{id:a$}  {nodes:>b$}  {start:c$}  {frequency:>d$}  {limit:>e$}  {saving:>f$}  {name}"
        ));
    }
    lines[0] = format!("{STRONG}{}{STRONG:#}", lines[0]);
    lines
}

fn cells(row: &Row, units: &Units, zone: &TimeZone) -> [String; 7] {
    let start = match row.outcome {
        Outcome::Planned { start, .. } => date_in(zone, start as f64, MOMENT),
        Outcome::Left(_) | Outcome::GivenBack => "its own".to_owned(),
        Outcome::Untouched(_) => "untouched".to_owned(),
    };
    let frequency = match row.outcome {
        Outcome::Planned {
            kilohertz: Some(kilohertz),
            ..
        } => format!("{} MHz", f64::from(kilohertz) / 1e3),
        Outcome::Untouched(_) => String::new(),
        _ => "top".to_owned(),
    };
    let limit = if row.own_limit == row.limit {
        clock(row.limit)
    } else {
        format!("{} → {}", clock(row.own_limit), clock(row.limit))
    };
    let saving = row.saving.map(|saving| amount(saving, units));
    [
        row.id.clone(),
        row.nodes.to_string(),
        start,
        frequency,
        limit,
        saving.unwrap_or_default(),
        // The name comes last, so that it cannot push the figures about.
        printable(&row.name, LONGEST_NAME),
    ]
}

fn amount(saving: Saving, units: &Units) -> String {
    match saving.bill {
        Some(bill) => units.bill(bill),
        None => units.energy(saving.energy),
    }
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
