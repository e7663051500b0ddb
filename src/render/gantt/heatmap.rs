//! The rows of a large schedule: a grid of cells, coloured by mean speed and paler where the
//! machines are partly idle.

use std::collections::BTreeMap;

use super::chart::Chart;
use super::columns::Columns;
use super::palette::Palette;
use super::rows::Rows;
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

pub(super) fn draw(svg: &mut Svg, chart: &Chart, rows: &Rows) -> Result<Palette, Error> {
    let grid = cells(chart, rows)?;
    let palette = Palette::fit(grid.iter().flatten().filter_map(|cell| match cell {
        Cell::Busy { speed, .. } => Some(*speed),
        _ => None,
    }));

    // One path for each paint, of thick horizontal strokes, costs about a dozen bytes a cell.
    let mut paths = BTreeMap::<Paint, String>::new();
    let cell_width = rows.area.width / COLUMNS as f64;
    for (index, cells) in grid.iter().enumerate() {
        let row = rows.row(index);
        let (mut x, y) = (row.left, px(row.top + row.height / 2.0));
        let paints: Vec<_> = cells.iter().map(|cell| cell.paint(&palette)).collect();
        for alike in paints.chunk_by(PartialEq::eq) {
            let width = alike.len() as f64 * cell_width;
            if let Some(paint) = alike[0] {
                *paths.entry(paint).or_default() += &format!("M{x} {y}h{width}");
            }
            x += width;
        }
    }
    svg.rect(rows.area, IDLE);
    let row_height = rows.row(0).height;
    let thickness = row_height - if row_height >= 8.0 { 1.0 } else { 0.0 };
    for (paint, data) in &paths {
        let stroke = paint.stroke();
        let paint = format!(r#"{stroke} stroke-width="{thickness}" shape-rendering="crispEdges""#);
        svg.path(data, &paint);
    }

    let machines = counted(rows.machines_per_row, "machine");
    let caption = format!("{machines} a row; mean speed, paler where partly idle");
    let (x, y) = (rows.area.right(), rows.area.bottom() + 15.0);
    svg.text(x, y, Anchor::End, MUTED, &caption);
    Ok(palette)
}

/// The cells of each row.
fn cells(chart: &Chart, rows: &Rows) -> Result<Vec<Vec<Cell>>, Error> {
    let per_row = rows.machines_per_row;
    let zero = Columns::new(&chart.time, COLUMNS);
    let mut down = vec![zero.clone(); rows.count];
    for outage in chart.outages() {
        chart.stop.check()?;
        let std::ops::Range { start, end } = outage.machines;
        let rows = down.iter_mut().enumerate();
        for (row, down) in rows.take(end.div_ceil(per_row)).skip(start / per_row) {
            let machines = end.min((row + 1) * per_row) - start.max(row * per_row);
            down.add(outage.start, outage.end, machines as f64);
        }
    }
    let rows = chart.schedule.machines.chunks(per_row).zip(&down);
    let rows = rows.map(|(machines, down)| {
        let (mut busy, mut work) = (zero.clone(), zero.clone());
        for segments in machines {
            chart.for_each(segments, |segment| {
                busy.add(segment.start, segment.end, 1.0);
                work.add(segment.start, segment.end, segment.speed);
            })?;
        }
        let means = busy.means().zip(work.means()).zip(down.means());
        let cell = |((busy, work), down)| Cell::new(busy, work, down, machines.len() as f64);
        Ok(means.map(cell).collect())
    });
    rows.collect()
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
