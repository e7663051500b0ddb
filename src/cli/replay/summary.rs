//! A replay in two tables and a verdict, for a person.

use super::report::Report;
use crate::cli::style::{BAD, GOOD, STRONG, label};
use crate::policy::DAY;
use crate::replay::{Amount, Change, Figures, Verdict, Waits};
use crate::words::{counted, percent};

const NOTHING: &str = "-";

/// A heading, and a cell for each delay.
type Column = (String, Vec<String>);

pub(super) fn summary(report: &Report) -> String {
    let mut lines = vec![report.headline(), String::new()];
    let method = [Some(report.method()), report.optimism()];
    paragraph(&mut lines, "Replay", method.into_iter().flatten());
    paragraph(&mut lines, "Without", baseline(report));
    paragraph(&mut lines, "Assumed", report.assumed.iter().cloned());
    for columns in [savings(report), costs(report)] {
        lines.push(String::new());
        lines.extend(table(&columns));
    }
    lines.push(String::new());
    paragraph(&mut lines, "Verdict", verdict(report));
    paragraph(&mut lines, "To gain", report.advice.iter().cloned());
    lines.join("\n")
}

fn paragraph(lines: &mut Vec<String>, name: &str, texts: impl IntoIterator<Item = String>) {
    for (position, text) in texts.into_iter().enumerate() {
        lines.push(label(if position == 0 { name } else { "" }) + &text);
    }
}

fn baseline(report: &Report) -> Vec<String> {
    let best = report.best;
    let mut lines = vec![format!(
        "a backfill scheduler alone takes {}",
        report.amount(best.baseline)
    )];
    if let Some((baseline, logged)) = best.baseline_waits.zip(best.logged_waits) {
        let [mean, p95] = [baseline.mean, baseline.p95].map(|time| report.units.length(time));
        let [logged_mean, logged_p95] =
            [logged.mean, logged.p95].map(|time| report.units.length(time));
        lines.push(format!(
            "its jobs wait {mean} on average and 95% at most {p95}; the logged ones {logged_mean} and {logged_p95}"
        ));
    }
    if report.is_unlike_the_log() {
        lines.push(
            "that is far apart, so the waits below are only a guide for this cluster".to_owned(),
        );
    }
    lines
}

fn savings(report: &Report) -> Vec<Column> {
    let share =
        |row: &Figures, amount: Amount| row.share(amount).map_or(NOTHING.to_owned(), percent);
    let mut columns = vec![
        delays(report),
        column(report, "saving", |row| share(row, row.saved())),
    ];
    if report.has_prices() {
        columns.push(column(report, report.noun(), |row| {
            report.units.bill(row.saved().bill)
        }));
    }
    columns.push(column(report, "energy", |row| {
        report.energy(row.saved().energy)
    }));
    if report.adds_sleep() {
        columns.push(column(report, "sleep", |row| share(row, row.by_sleep)));
    }
    columns.push(column(report, "frequency", |row| {
        share(row, row.by_frequency)
    }));
    columns.push(column(report, "shifting", |row| {
        share(row, row.by_shifting)
    }));
    if let Some(spread) = report.best.spread {
        let part = if spread.length == DAY { "day" } else { "week" };
        let heading = format!("these two by {part}");
        columns.push(column(report, &heading, |row| match row.spread {
            Some(spread) => format!("{} to {}", percent(spread.least), percent(spread.most)),
            None => NOTHING.to_owned(),
        }));
    }
    columns
}

fn costs(report: &Report) -> Vec<Column> {
    let waits = |waits: Option<Waits>| match waits {
        Some(Waits { mean, p95 }) => format!(
            "{}, {}",
            report.units.length(mean),
            report.units.length(p95)
        ),
        None => NOTHING.to_owned(),
    };
    let counts = |count: Change<usize>| format!("{} → {}", count.before, count.after);
    let peak = |row: &Figures| {
        let scale = report.units.power_scale(row.peak_power.before);
        format!(
            "{} → {}",
            scale.show(row.peak_power.before),
            scale.show(row.peak_power.after)
        )
    };
    let mut columns = vec![
        delays(report),
        column(report, "peak power", peak),
        column(report, "added wait (mean, 95%)", |row| {
            waits(row.added_for_marked)
        }),
        column(report, "for unmarked jobs", |row| {
            waits(row.added_for_others)
        }),
        column(report, "late jobs", |row| counts(row.late)),
    ];
    if report.scenario.has_deadlines {
        columns.push(column(report, "removed", |row| counts(row.removed)));
    }
    columns
}

fn verdict(report: &Report) -> Vec<String> {
    let best = report.best;
    let style = if report.verdict == Verdict::WorthInstalling {
        GOOD
    } else {
        BAD
    };
    let mut lines = vec![format!("{style}{}{style:#}", report.verdict.words())];
    if let Some(share) = best.share(best.by_plans()) {
        let (delay, share) = (report.units.length(best.delay as f64), percent(share));
        let noise = match best.spread {
            Some(spread) => format!(", give or take {}", percent(spread.noise())),
            None => String::new(),
        };
        let noun = report.noun();
        lines.push(format!(
            "at {delay}, frequency and shifting save {share} of the {noun}{noise}"
        ));
    }
    if best.deferred > 0 {
        let (deferred, failed) = (counted(best.deferred, "job"), best.deferred_and_failed);
        lines.push(format!("of {deferred} deferred, {failed} missed the delay"));
    }
    if report.adds_sleep() {
        lines.push("the saving by sleep needs only the scheduler's own power saving".to_owned());
    }
    lines
}

fn delays(report: &Report) -> Column {
    column(report, "delay", |row| report.units.length(row.delay as f64))
}

fn column(report: &Report, heading: &str, cell: impl Fn(&Figures) -> String) -> Column {
    (heading.to_owned(), report.rows.iter().map(cell).collect())
}

fn table(columns: &[Column]) -> Vec<String> {
    let mut lines = Vec::new();
    for (heading, cells) in columns {
        let texts = || [heading].into_iter().chain(cells);
        let width = texts().map(|text| text.chars().count()).max().unwrap_or(0);
        lines.resize(cells.len() + 1, String::new());
        for (line, text) in lines.iter_mut().zip(texts()) {
            let gap = if line.is_empty() { "" } else { "  " };
            *line += &format!("{gap}{text:>width$}");
        }
    }
    lines[0] = format!("{STRONG}{}{STRONG:#}", lines[0]);
    lines
}
