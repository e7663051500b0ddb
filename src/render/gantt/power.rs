//! The panel of total power over time, with the caps on it.

use std::collections::BTreeSet;

use super::chart::Chart;
use super::columns::Columns;
use super::panel::Panel;
use super::svg::{Anchor, Area, Svg};
use crate::Error;

const PAINT: &str = r##"class="power" fill="#d9e2f5" stroke="#3d5a9e" stroke-linejoin="round""##;
const CAP_COLOUR: &str = "#b3261e";
/// A cap above this many times the highest draw is left out, or the curve would lie flat.
const FARTHEST_CAP: f64 = 4.0;

pub(super) fn draw(svg: &mut Svg, chart: &Chart, area: Area) -> Result<(), Error> {
    let powers = mean_powers(chart, area.width as usize)?;
    let highest = powers.iter().copied().fold(0.0, f64::max);
    let caps = lowest_caps(chart, powers.len());
    let is_near = |cap: &f64| *cap <= FARTHEST_CAP * highest;
    let near: Vec<_> = caps.iter().map(|cap| cap.filter(is_near)).collect();
    let top = near.iter().flatten().copied().fold(highest, f64::max);

    let panel = Panel::new(area, 0.0, 1.05 * top);
    panel.fill(svg, &powers, 0.0, PAINT);
    let peak = chart.schedule.summary.peak_power;
    let scale = chart.names.units().power_scale(peak);
    let title = format!("total power (peak {})", scale.show(peak));
    panel.label(svg, &title, scale.factor, 4.0);

    if let Some(lowest) = caps.into_iter().flatten().reduce(f64::min) {
        draw_caps(svg, &panel, &near);
        let key = format!("cap (lowest {})", scale.show(lowest));
        let x = area.x(0.5);
        svg.text(x, area.top - 7.0, Anchor::End, CAP_COLOUR, &key);
    }
    Ok(())
}

/// The draw of all machines, idle ones included, averaged over each of `columns` slices of time.
fn mean_powers(chart: &Chart, columns: usize) -> Result<Vec<f64>, Error> {
    let idle = chart.problem.idle_power;
    let mut power = Columns::new(&chart.time, columns);
    for (start, end, machines) in chart.problem.uptime() {
        power.add(start, end, idle * machines);
    }
    chart.for_each(&chart.schedule.spans, |span| {
        let added = f64::from(span.machines) * (span.power - idle);
        power.add(span.start, span.end, added);
    })?;
    Ok(power.means().collect())
}

/// The lowest cap in each of `columns` slices of time. However brief, a cap gets one.
fn lowest_caps(chart: &Chart, columns: usize) -> Vec<Option<f64>> {
    let (first, last) = chart.time.range();
    let caps = chart.problem.power_caps.iter();
    let mut caps: Vec<_> = caps
        .filter(|cap| cap.start < last && cap.end > first)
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

fn draw_caps(svg: &mut Svg, panel: &Panel, caps: &[Option<f64>]) {
    let (mut data, mut x, mut is_joined) = (String::new(), panel.area.left, false);
    for level in caps.chunk_by(PartialEq::eq) {
        let (y, width) = (level[0].map(|cap| panel.y(cap)), level.len());
        match y {
            Some(y) if is_joined => data += &format!("V{y}h{width}"),
            Some(y) => data += &format!("M{x} {y}h{width}"),
            None => {}
        }
        (x, is_joined) = (x + width as f64, y.is_some());
    }
    let paint = format!(r#"class="cap" fill="none" stroke="{CAP_COLOUR}" stroke-width="2""#);
    svg.path(&data, &paint);
}
