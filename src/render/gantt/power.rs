//! The plot of total power over time: the plan's, the baseline's, and the caps.

use std::collections::BTreeSet;

use super::canvas::{Canvas, Key};
use super::chart::Chart;
use super::columns::Columns;
use super::heading;
use super::panel::{Panel, line};
use super::svg::{Anchor, IDLE, MUTED};
use crate::Error;
use crate::baseline::Baseline;

const HEIGHT: f64 = 150.0;
const PLAN: &str = "#1d4f9c";
const BASELINE: &str = "#6b7380";
const CAP: &str = "#b3261e";
/// What both draw, what only the baseline draws, and what only the plan does.
const SHARED: &str = "#cfdcf2";
const LESS: &str = "#8fd6a8";
const MORE: &str = "#f8c99b";
/// A cap above this many times the highest draw is left out, or the curve would lie flat.
const FARTHEST_CAP: f64 = 4.0;

pub(super) fn draw(canvas: &mut Canvas, chart: &Chart, columns: usize) -> Result<(), Error> {
    let idle = idle_power(chart, columns);
    let plan = plan_power(chart, idle.clone())?;
    let baseline = chart.baseline.as_ref();
    let baseline =
        (baseline.map(|baseline| baseline_power(chart, baseline, idle.clone()))).transpose()?;
    let draws = plan.iter().chain(baseline.iter().flatten());
    let highest = draws.copied().fold(0.0, f64::max);
    let caps = lowest_caps(chart, canvas.columns());
    let is_near = |cap: &f64| *cap <= FARTHEST_CAP * highest;
    let near: Vec<_> = caps.iter().map(|cap| cap.filter(is_near)).collect();
    let top = near.iter().flatten().copied().fold(highest, f64::max);

    let peak = chart.schedule.summary.peak_power;
    let scale = chart.names.units().power_scale(peak);
    let lowest_cap = caps.into_iter().flatten().reduce(f64::min);
    let mut keys = vec![Key::Line(PLAN, format!("plan (peak {})", scale.show(peak)))];
    if let Some(baseline) = &chart.baseline {
        keys.push(Key::Line(BASELINE, heading::manner(baseline)));
        keys.push(Key::Fill(LESS.to_owned(), "plan draws less".to_owned()));
        keys.push(Key::Fill(MORE.to_owned(), "more".to_owned()));
    }
    keys.extend(lowest_cap.map(|cap| Key::Line(CAP, format!("cap (lowest {})", scale.show(cap)))));
    let area = canvas.plot(&scale.title("Total power"), &keys, HEIGHT);
    let (svg, panel) = (&mut canvas.svg, Panel::new(area, 0.0, 1.05 * top));

    let mut shared = plan.clone();
    if let Some(baseline) = &baseline {
        panel.fill(svg, baseline, 0.0, "baseline", LESS);
        panel.fill(svg, &plan, 0.0, "more", MORE);
        shared = lower(shared, baseline);
    }
    panel.fill(svg, &shared, 0.0, "shared", SHARED);
    let floor: Vec<f64> = lower(idle.means(), &shared);
    panel.fill(svg, &floor, 0.0, "idle", IDLE);
    panel.label(svg, scale.factor);
    chart.time.rule(svg, area);
    // Where it is thick enough at the left to hold its name.
    if floor[..columns / 2]
        .iter()
        .all(|&floor| panel.y(floor) < area.bottom() - 20.0)
    {
        let name = "what idle machines draw anyway";
        svg.text(
            area.left + 8.0,
            area.bottom() - 6.0,
            Anchor::Start,
            MUTED,
            name,
        );
    }
    if let Some(baseline) = baseline {
        panel.trace(
            svg,
            baseline.into_iter().map(Some),
            &line("baseline", BASELINE, 1.0),
        );
    }
    panel.trace(svg, plan.into_iter().map(Some), &line("power", PLAN, 1.4));
    if lowest_cap.is_some() {
        let paint = line("cap", CAP, 1.6) + r#" stroke-dasharray="6 3""#;
        panel.trace(svg, near.into_iter(), &paint);
    }
    Ok(())
}

fn lower(one: impl IntoIterator<Item = f64>, other: &[f64]) -> Vec<f64> {
    one.into_iter().zip(other).map(|(a, &b)| a.min(b)).collect()
}

/// What the machines that are up would draw with no job at all.
fn idle_power<'a>(chart: &'a Chart, columns: usize) -> Columns<'a> {
    let (first, last) = chart.time.range();
    let mut power = Columns::new(&chart.time, columns);
    for (start, end, machines) in chart.problem.uptime_within(first, last) {
        power.add(start, end, chart.problem.idle_power * machines);
    }
    power
}

fn plan_power(chart: &Chart, mut power: Columns) -> Result<Vec<f64>, Error> {
    let idle = chart.problem.idle_power;
    chart.for_each_load(|load| {
        power.add(load.start, load.end, load.machines * (load.power - idle))
    })?;
    Ok(power.means().collect())
}

/// Without the jobs that the plan drops, so that the area between the curves is the energy saved.
fn baseline_power(
    chart: &Chart,
    baseline: &Baseline,
    mut power: Columns,
) -> Result<Vec<f64>, Error> {
    let idle = chart.problem.idle_power;
    chart.for_each(&baseline.blocks[..chart.schedule.jobs.len()], |block| {
        power.add(
            block.start,
            block.end,
            block.machines * (block.level.power - idle),
        );
    })?;
    Ok(power.means().collect())
}

/// The lowest cap in each of `columns` slices of time. However brief, a cap gets one.
fn lowest_caps(chart: &Chart, columns: usize) -> Vec<Option<f64>> {
    let caps = chart.problem.power_caps.iter();
    let mut caps: Vec<_> = caps
        .filter(|cap| chart.time.meets(cap.start, cap.end))
        .collect();
    caps.sort_by(|a, b| a.value.total_cmp(&b.value));
    let column = |time| (chart.time.fraction(time) * columns as f64).round() as usize;
    let mut lowest = vec![None; columns];
    let mut open: BTreeSet<usize> = (0..columns).collect();
    for cap in caps {
        let start = column(cap.start).min(columns - 1);
        for column in open.extract_if(start..column(cap.end).max(start + 1), |_| true) {
            lowest[column] = Some(cap.value);
        }
    }
    lowest
}
