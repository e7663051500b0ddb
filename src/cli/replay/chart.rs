//! A replay as a chart of the saving against the delay.

use super::report::Report;
use crate::render::{Bar, BarChart};
use crate::replay::{Amount, Figures};
use crate::words::percent;

pub(super) fn chart(report: &Report) -> String {
    let mut parts = vec!["frequency", "shifting"];
    if report.adds_sleep() {
        parts.push("sleep");
    }
    let mut notes = vec![
        report.headline(),
        format!("replayed with {}", report.method()),
    ];
    notes.extend(report.optimism());
    notes.extend(report.assumed.iter().map(|line| format!("assumed: {line}")));
    notes.push(report.verdict.words());
    let chart = BarChart {
        title: format!(
            "Share of the {} saved, by the delay that jobs accept",
            report.noun()
        ),
        notes,
        axis_title: format!("% of the {}", report.noun()),
        parts,
        whisker: "how far chance may move it",
        bars: report.rows.iter().map(|row| bar(report, row)).collect(),
    };
    chart.draw()
}

fn bar(report: &Report, row: &Figures) -> Bar {
    let share = |amount: Amount| row.share(amount).unwrap_or(0.0);
    let mut captions = vec![report.units.length(row.delay as f64)];
    if let Some(waits) = row.added_for_marked {
        captions.push(format!("ends {} later", report.units.length(waits.mean)));
    }
    captions.push(format!("late: {} → {}", row.late.before, row.late.after));
    if report.scenario.has_deadlines {
        captions.push(format!(
            "removed: {} → {}",
            row.removed.before, row.removed.after
        ));
    }
    let parts = [row.by_frequency, row.by_shifting, row.by_sleep];
    Bar {
        parts: parts.map(|amount| 100.0 * share(amount)).into(),
        whisker: row.spread.map(|spread| 100.0 * spread.noise()),
        label: percent(share(row.saved())),
        tooltip: format!("saves {}", report.amount(row.saved())),
        captions,
    }
}
