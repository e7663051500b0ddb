//! A schedule as an SVG picture: its machines, with total power and the price of energy beneath.
//!
//! The picture's size is bounded whatever the schedule's. A small schedule is drawn as [`bars`], a
//! large one as a [`heatmap`] of averages, and one without segments as a [`stack`] of speeds.

mod axis;
mod bars;
mod chart;
mod columns;
mod heading;
mod heatmap;
mod palette;
mod panel;
mod power;
mod price;
mod rows;
mod stack;
mod svg;

use super::Names;
use crate::tariff::Tariff;
use crate::{Error, Problem, Schedule, Stop};
use axis::TimeAxis;
use chart::Chart;
use rows::Rows;
use svg::{Area, Svg};

const WIDTH: f64 = 960.0;
/// Where the machines are drawn. Rows choose their own height.
const PLOT: Area = Area {
    left: 96.0,
    top: 84.0,
    width: 840.0,
    height: 320.0,
};
const POWER_HEIGHT: f64 = 96.0;
const PRICE_HEIGHT: f64 = 72.0;

/// Draws `schedule`, which need not have segments.
pub(crate) fn gantt(
    problem: &Problem,
    schedule: &Schedule,
    names: &dyn Names,
    stop: &Stop,
) -> Result<String, Error> {
    let chart = Chart {
        problem,
        schedule,
        names,
        time: TimeAxis::new(problem.horizon(), names.units()),
        stop,
    };
    let machines = schedule.machines.len();
    let rows = (machines == problem.machine_count()).then(|| Rows::new(machines, PLOT));
    let machines_area = rows.as_ref().map_or(PLOT, |rows| rows.area);
    let power_area = beneath(machines_area, POWER_HEIGHT);
    let price = Tariff::of(problem).map(|tariff| (tariff, beneath(power_area, PRICE_HEIGHT)));
    let mut areas = vec![machines_area, power_area];
    areas.extend(price.as_ref().map(|&(_, area)| area));

    let bottom = areas.iter().map(|area| area.bottom()).fold(0.0, f64::max);
    let mut svg = Svg::new(WIDTH, bottom + 52.0, &heading::description(&chart));
    heading::draw(&mut svg, &chart);
    let palette = match &rows {
        None => stack::draw(&mut svg, &chart, machines_area)?,
        Some(rows) => match bars::of(&chart, rows) {
            Some(bars) => bars::draw(&mut svg, &chart, rows, &bars),
            None => heatmap::draw(&mut svg, &chart, rows)?,
        },
    };
    palette.draw_legend(&mut svg, PLOT.right(), chart.outages().next().is_some());
    if let Some(rows) = &rows {
        rows.label(&mut svg, names);
    }
    power::draw(&mut svg, &chart, power_area)?;
    if let Some((tariff, area)) = &price {
        price::draw(&mut svg, &chart, tariff, *area);
    }
    chart.time.draw(&mut svg, &areas);
    Ok(svg.finish())
}

fn beneath(above: Area, height: f64) -> Area {
    Area {
        top: above.bottom() + 32.0,
        height,
        ..above
    }
}
