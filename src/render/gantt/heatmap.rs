//! The lanes of a large schedule: a grid of cells, coloured by mean speed and paler where the
//! machines are partly idle.

use std::collections::BTreeMap;

use super::Chart;
use super::columns::Columns;
use super::palette::Palette;
use super::svg::{Anchor, IDLE, MUTED, OUTAGE, Svg, px};
use crate::Error;
use crate::render::words::counted;

const COLUMNS: usize = 420;
const OPACITY_STEPS: f64 = 4.0;
/// A busy share below this is rounding left in the running sums.
const LEAST_BUSY_SHARE: f64 = 1e-6;

#[derive(Clone, Copy)]
enum Cell {
    Idle,
    Down,
    Busy { speed: f64, share: f64 },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Paint {
    Outage,
    Speed { shade: usize, opacity: u8 },
}

pub(super) fn draw(svg: &mut Svg, chart: &Chart) -> Result<Palette, Error> {
    let lanes = cells(chart)?;
    let palette = Palette::fit(lanes.iter().flatten().filter_map(|cell| match cell {
        Cell::Busy { speed, .. } => Some(*speed),
        _ => None,
    }));

    // One path for each paint, of thick horizontal strokes, costs about a dozen bytes a cell.
    let mut paths = BTreeMap::<Paint, String>::new();
    let cell_width = chart.area.width / COLUMNS as f64;
    for (index, cells) in lanes.iter().enumerate() {
        let lane = chart.lane(index);
        let (mut x, y) = (lane.left, px(lane.top + lane.height / 2.0));
        let paints: Vec<_> = cells.iter().map(|cell| cell.paint(&palette)).collect();
        for run in paints.chunk_by(PartialEq::eq) {
            let width = run.len() as f64 * cell_width;
            if let Some(paint) = run[0] {
                *paths.entry(paint).or_default() += &format!("M{x} {y}h{width}");
            }
            x += width;
        }
    }
    svg.rect(chart.area, IDLE);
    let lane_height = chart.lane(0).height;
    let thickness = lane_height - if lane_height >= 8.0 { 1.0 } else { 0.0 };
    for (paint, data) in &paths {
        let stroke = paint.stroke();
        let paint = format!(r#"{stroke} stroke-width="{thickness}" shape-rendering="crispEdges""#);
        svg.path(data, &paint);
    }

    let machines = counted(chart.machines_per_lane, "machine");
    let caption = format!("{machines} a lane; mean speed, paler where partly idle");
    let (x, y) = (chart.area.right(), chart.area.bottom() + 15.0);
    svg.text(x, y, Anchor::End, MUTED, &caption);
    Ok(palette)
}

/// The cells of each lane.
fn cells(chart: &Chart) -> Result<Vec<Vec<Cell>>, Error> {
    let per_lane = chart.machines_per_lane;
    let zero = Columns::new(&chart.time, COLUMNS);
    let mut down = vec![zero.clone(); chart.lanes];
    for outage in chart.outages() {
        chart.stop.check()?;
        let std::ops::Range { start, end } = outage.machines;
        let lanes = down.iter_mut().enumerate();
        for (lane, down) in lanes.take(end.div_ceil(per_lane)).skip(start / per_lane) {
            let machines = end.min((lane + 1) * per_lane) - start.max(lane * per_lane);
            down.add(outage.start, outage.end, machines as f64);
        }
    }
    let lanes = chart.schedule.machines.chunks(per_lane).zip(&down);
    let lanes = lanes.map(|(machines, down)| {
        let (mut busy, mut work) = (zero.clone(), zero.clone());
        chart.for_each_segment(machines, |segment| {
            busy.add(segment.start, segment.end, 1.0);
            work.add(segment.start, segment.end, segment.speed);
        })?;
        let means = busy.means().zip(work.means()).zip(down.means());
        let cell = |((busy, work), down)| Cell::new(busy, work, down, machines.len() as f64);
        Ok(means.map(cell).collect())
    });
    lanes.collect()
}

impl Cell {
    /// From the mean number of machines busy, their summed speed, and the mean number down.
    fn new(busy: f64, work: f64, down: f64, machines: f64) -> Self {
        if down >= machines / 2.0 {
            Self::Down
        } else if busy > LEAST_BUSY_SHARE * machines {
            Self::Busy {
                speed: work / busy,
                share: busy / machines,
            }
        } else {
            Self::Idle
        }
    }

    fn paint(self, palette: &Palette) -> Option<Paint> {
        match self {
            Self::Idle => None,
            Self::Down => Some(Paint::Outage),
            Self::Busy { speed, share } => Some(Paint::Speed {
                shade: palette.shade(speed),
                opacity: (share * OPACITY_STEPS).round() as u8,
            }),
        }
    }
}

impl Paint {
    fn stroke(self) -> String {
        match self {
            Self::Outage => format!(r#"stroke="{OUTAGE}""#),
            Self::Speed { shade, opacity } => {
                // The least work still leaves a trace.
                let opacity = (f64::from(opacity) / OPACITY_STEPS).max(0.1);
                let colour = Palette::colour(shade);
                format!(r#"stroke="{colour}" stroke-opacity="{opacity}""#)
            }
        }
    }
}
