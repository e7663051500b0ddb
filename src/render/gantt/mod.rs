//! A schedule as an SVG picture: its machines, with total power and the price of energy beneath.
//!
//! The picture's size is bounded whatever the schedule's. Few enough jobs in view are drawn as
//! [`blocks`], and more as a [`stack`] of speeds.

mod block;
mod blocks;
mod canvas;
mod chart;
mod columns;
mod curves;
mod heading;
mod metadata;
mod outline;
mod overview;
mod palette;
mod power;
mod price;
mod rows;
mod stack;
mod time_axis;
mod view;

use super::{Names, panel, sleeps, svg, text, ticks};
use crate::baseline::{Against, Baseline};
use crate::tariff::Tariff;
use crate::units::Units;
use crate::words::zone_name;
use crate::{Error, Problem, Schedule, Stop};
use blocks::Blocks;
pub(crate) use blocks::MOST_BLOCKS;
use canvas::Canvas;
use chart::Chart;
use heading::Saved;
pub(crate) use overview::Overview;
use palette::Palette;
use svg::Anchor;
use time_axis::TimeAxis;
pub(crate) use view::View;

/// Over so many jobs, the mean of each pixel's time would be noise.
const PIXELS_PER_CROWDED_COLUMN: usize = 4;

/// Why there is no picture.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ChartError {
    #[error("The zoom must begin before it ends, and meet the plan, which runs from {0}.")]
    NothingInView(String),
    #[error(transparent)]
    Stopped(#[from] Error),
}

/// Draws `schedule`, which needs segments at most for the jobs in view. `problem` is the one that
/// it solves.
pub(crate) fn gantt(
    problem: &Problem,
    schedule: &Schedule,
    names: &dyn Names,
    view: &View,
    stop: &Stop,
) -> Result<String, ChartError> {
    let baseline = Baseline::of(problem, schedule, &view.basis);
    let whole = match &view.overview {
        Some(overview) => (overview.start, overview.end),
        None => whole_time(problem, schedule, baseline.as_ref()),
    };
    let chart = Chart {
        problem,
        schedule,
        baseline,
        basis: view.basis,
        sleeps: sleeps::of(problem, schedule),
        names,
        palette: Palette::new(problem, schedule),
        time: TimeAxis::new(time_in_view(view, whole, names.units())?, names.units()),
        whole,
        stop,
    };
    let (overview, saving) = match &view.overview {
        // A part of a plan does not tell what the whole saves.
        Some(overview) => (overview.clone(), None),
        None => (heading::overview(&chart), Saved::of(&chart)),
    };
    let blocks = Blocks::of(&chart)?;
    let names_width = blocks
        .as_ref()
        .map_or(0.0, |_| rows::names_width(&chart, view.pixels()));
    let mut canvas = Canvas::new(view.pixels(), names_width.max(panel::LABEL_WIDTH));
    let mut columns = canvas.columns();

    heading::draw(&mut canvas, &overview);
    match &blocks {
        Some(blocks) => blocks.draw(&mut canvas, &chart),
        None => {
            columns /= PIXELS_PER_CROWDED_COLUMN;
            stack::draw(&mut canvas, &chart, columns)?;
        }
    }
    power::draw(&mut canvas, &chart, columns)?;
    if let Some(tariff) = Tariff::of(problem) {
        price::draw(&mut canvas, &chart, &tariff, columns);
    }
    chart.time.label(&mut canvas);
    canvas.skip(3.0);
    canvas.paragraph(&footnotes(&chart), Anchor::Middle);
    let metadata = metadata::of(&chart, &canvas.plots, &overview, saving);
    let height = canvas.height();
    Ok((canvas.svg).finish(height, &heading::description(&overview), &metadata))
}

/// The horizon; but against hints the time in which either plan runs, as a log's deadlines are
/// invented and may lie far beyond. Never empty.
fn whole_time(problem: &Problem, schedule: &Schedule, baseline: Option<&Baseline>) -> (f64, f64) {
    let mut whole = problem.horizon();
    if let Some(baseline) = baseline {
        let hinted = (baseline.against == Against::Hints).then_some(baseline.period);
        let planned = schedule.jobs.iter().map(|plan| (plan.start, plan.finish));
        let unplanned = baseline.blocks.iter().map(|block| (block.start, block.end));
        let cover = |a: (f64, f64), b: (f64, f64)| (a.0.min(b.0), a.1.max(b.1));
        whole = planned
            .chain(unplanned)
            .fold(hinted.unwrap_or(whole), cover);
    }
    whole.0 = problem.now.unwrap_or(whole.0);
    let (start, end) = whole;
    if start < end {
        whole
    } else {
        (start, start + start.abs().max(1.0))
    }
}

fn time_in_view(view: &View, whole: (f64, f64), units: &Units) -> Result<(f64, f64), ChartError> {
    let (from, until) = view.span(units);
    let (from, until) = (from.max(whole.0), until.min(whole.1));
    if from < until {
        return Ok((from, until));
    }
    let mut plan = format!("{} to {}", units.moment(whole.0), units.moment(whole.1));
    if units.is_date(whole.0) {
        plan += &format!(" ({})", zone_name(&units.zone()));
    }
    Err(ChartError::NothingInView(plan))
}

fn footnotes(chart: &Chart) -> Vec<String> {
    let mut notes = chart.time.title();
    if let Some(now) = chart.problem.now {
        notes.push(format!(
            "the plan begins now, at {}",
            chart.names.units().moment(now)
        ));
    }
    if chart.is_zoomed() {
        notes.push("zoomed in; the figures are for the whole plan".to_owned());
    }
    if chart.is_approximate() {
        notes.push(
            "without segments, each job is spread evenly from its start to its finish".to_owned(),
        );
    }
    if chart.has_only_jobs() && chart.problem.sleep.is_some() {
        notes.push("sleeps are estimated from the jobs".to_owned());
    }
    notes
}
