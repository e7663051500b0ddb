//! The machines where blocks have no room or no names: how many run at each speed, slowest at the
//! bottom. This takes no time or memory for each machine.

use super::blocks::MOST_BLOCKS;
use super::canvas::{Canvas, Key};
use super::chart::Chart;
use super::columns::Columns;
use super::palette::Palette;
use super::panel::Panel;
use super::svg::{ASLEEP, IDLE, OUTAGE};
use crate::Error;

const HEIGHT: f64 = 200.0;

pub(super) fn draw(canvas: &mut Canvas, chart: &Chart, columns: usize) -> Result<(), Error> {
    let zero = Columns::new(&chart.time, columns);
    let mut by_shade = vec![None; Palette::SHADES];
    chart.for_each_load(|load| {
        if chart.time.meets(load.start, load.end) {
            let shade = chart.palette.shade(load.job, load.speed);
            let busy = by_shade[shade].get_or_insert_with(|| zero.clone());
            busy.add(load.start, load.end, load.machines);
        }
    })?;

    let machines = chart.problem.machine_count() as f64;
    let mut keys = chart.speed_keys();
    if is_crowded(chart) {
        keys.push(Key::Note("zoom in to see single jobs".to_owned()));
    }
    let area = canvas.plot("Machines in use, by speed", &keys, HEIGHT);
    let (svg, panel) = (&mut canvas.svg, Panel::new(area, 0.0, machines));
    svg.rect(area, IDLE);
    let mut down = zero.clone();
    for outage in chart.outages() {
        down.add(outage.start, outage.end, outage.machines.len() as f64);
    }
    let up: Vec<f64> = down.means().map(|down| machines - down).collect();
    if !chart.sleeps.is_empty() {
        for rest in chart.sleeps_in_view() {
            down.add(rest.start, rest.end, rest.machines.len() as f64);
        }
        let awake: Vec<f64> = down.means().map(|down| machines - down).collect();
        panel.fill(svg, &awake, machines, "asleep", ASLEEP);
    }
    panel.fill(svg, &up, machines, "outage", OUTAGE);

    let mut total = vec![0.0; columns];
    let mut layers = Vec::new();
    for (shade, busy) in by_shade.iter().enumerate() {
        let Some(busy) = busy else { continue };
        (total.iter_mut().zip(busy.means())).for_each(|(total, busy)| *total += busy);
        layers.push((shade, total.clone()));
    }
    // Each layer runs on under those below it, so that no seam shows at any zoom.
    for (shade, total) in layers.iter().rev() {
        panel.fill(svg, total, 0.0, "speed", &Palette::colour(*shade));
    }
    panel.label(svg, 1.0);
    chart.time.rule(svg, area);
    Ok(())
}

/// Whether it is room that blocks lack, and not the machines' names.
fn is_crowded(chart: &Chart) -> bool {
    let jobs = chart.schedule.jobs.iter();
    let in_view = jobs.filter(|plan| chart.time.meets(plan.start, plan.finish));
    !chart.schedule.machines.is_empty() || !chart.has_only_jobs() && in_view.count() > MOST_BLOCKS
}
