//! The panel of total power over time.

use super::Chart;
use super::axis::{round_step, ticks};
use super::columns::Columns;
use super::svg::{Anchor, Area, INK, MUTED, Svg, px};
use crate::Error;
use crate::render::words::figure;
use crate::verify::Speeds;

pub(super) fn draw(svg: &mut Svg, chart: &Chart, area: Area) -> Result<(), Error> {
    let powers = mean_powers(chart, area.width as usize)?;
    let highest = powers.iter().copied().fold(0.0, f64::max);
    let top = if highest.is_normal() {
        highest * 1.05
    } else {
        1.0
    };
    let y = |power: f64| px(area.bottom() - (power / top).max(0.0) * area.height);

    let heights: Vec<f64> = powers.into_iter().map(y).collect();
    let steps = heights.chunk_by(PartialEq::eq);
    let outline: String = steps
        .map(|run| format!("V{}h{}", run[0], run.len()))
        .collect();
    let data = format!(
        "M{} {bottom}{outline}V{bottom}",
        area.left,
        bottom = area.bottom()
    );
    svg.path(
        &data,
        r##"fill="#d9e2f5" stroke="#3d5a9e" stroke-linejoin="round""##,
    );

    for power in ticks(0.0, top, round_step(top / 4.0)) {
        svg.grid_line((area.left, y(power)), (area.right(), y(power)));
        svg.text(
            area.left - 8.0,
            y(power) + 4.0,
            Anchor::End,
            INK,
            &figure(power),
        );
    }
    let peak = figure(chart.schedule.summary.peak_power);
    let title = format!("total power (peak {peak})");
    svg.text(area.left, area.top - 7.0, Anchor::Start, MUTED, &title);
    Ok(())
}

/// The draw of all machines, idle ones included, averaged over each of `columns` slices of time.
fn mean_powers(chart: &Chart, columns: usize) -> Result<Vec<f64>, Error> {
    let (problem, machines) = (chart.problem, &chart.schedule.machines);
    let idle = problem.idle_power;
    let speeds: Vec<Speeds> = problem.costs.iter().map(Speeds::of).collect();
    let mut power = Columns::new(&chart.time, columns);
    let (start, end) = problem.horizon();
    power.add(start, end, idle * machines.len() as f64);
    for outage in chart.outages() {
        power.add(
            outage.start,
            outage.end,
            -idle * outage.machines.len() as f64,
        );
    }
    chart.for_each_segment(machines, |segment| {
        let speeds = &speeds[problem.jobs[segment.job].cost.0];
        let draw = speeds.power(segment.speed).unwrap_or(idle);
        power.add(segment.start, segment.end, draw - idle);
    })?;
    Ok(power.means().collect())
}
