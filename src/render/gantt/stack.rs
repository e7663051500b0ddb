//! The machines of a schedule without segments: how many run at each speed, slowest at the bottom.
//! This takes no time or memory for each machine.

use super::chart::Chart;
use super::columns::Columns;
use super::palette::Palette;
use super::panel::Panel;
use super::svg::{Area, IDLE, OUTAGE, Svg};
use crate::Error;

pub(super) fn draw(svg: &mut Svg, chart: &Chart, area: Area) -> Result<Palette, Error> {
    let spans = &chart.schedule.spans;
    let palette = Palette::fit(spans.iter().map(|span| span.speed));
    let zero = Columns::new(&chart.time, area.width as usize);
    let mut by_shade = vec![None; Palette::SHADES];
    chart.for_each(spans, |span| {
        let busy = by_shade[palette.shade(span.speed)].get_or_insert_with(|| zero.clone());
        busy.add(span.start, span.end, f64::from(span.machines));
    })?;

    let machines = chart.problem.machine_count() as f64;
    let panel = Panel::new(area, 0.0, machines);
    svg.rect(area, IDLE);
    let mut down = zero.clone();
    for outage in chart.outages() {
        down.add(outage.start, outage.end, outage.machines.len() as f64);
    }
    let up: Vec<f64> = down.means().map(|down| machines - down).collect();
    panel.fill(svg, &up, machines, &format!(r#"fill="{OUTAGE}""#));

    let mut total = vec![0.0; up.len()];
    let mut layers = Vec::new();
    for (shade, busy) in by_shade.iter().enumerate() {
        let Some(busy) = busy else { continue };
        (total.iter_mut().zip(busy.means())).for_each(|(total, busy)| *total += busy);
        layers.push((shade, total.clone()));
    }
    // Each layer runs on under those below it, so that no seam shows at any zoom.
    for (shade, total) in layers.iter().rev() {
        let paint = format!(r#"class="speed" fill="{}""#, Palette::colour(*shade));
        panel.fill(svg, total, 0.0, &paint);
    }
    panel.label(svg, "machines in use, by speed", 1.0, 8.0);
    Ok(palette)
}
