//! Where each machine is in the picture, and its name.

use std::ops::Range;

use super::canvas::is_narrow;
use super::chart::Chart;
use super::svg::{Anchor, Area, IDLE, INK, Svg, px};
use super::text;
use super::ticks::round_step;
use super::time_axis::TimeAxis;
use crate::render::Names;
use crate::words::printable;

const HIGHEST_ROW: f64 = 32.0;
const HIGHEST_PLOT: f64 = 320.0;
/// Rows of this height have room for a name each.
const NAMED_ROW: f64 = 14.0;

pub(super) struct Rows {
    pub area: Area,
    pub machines: usize,
}

impl Rows {
    pub fn height(machines: usize) -> f64 {
        (machines as f64 * HIGHEST_ROW).min(HIGHEST_PLOT)
    }

    /// The part of the rows that belongs to `machines`.
    fn band(&self, machines: Range<usize>) -> Area {
        let each = self.area.height / self.machines as f64;
        Area {
            top: self.area.top + machines.start as f64 * each,
            height: machines.len() as f64 * each,
            ..self.area
        }
    }

    /// Where `machines` are from `start` to `end`. What abuts in the plan abuts exactly here.
    pub fn place(&self, machines: &Range<usize>, time: &TimeAxis, start: f64, end: f64) -> Area {
        let band = self.band(machines.clone());
        let [left, right] = [start, end].map(|moment| px(band.x(time.fraction(moment))));
        let [top, bottom] = [band.top, band.bottom()].map(px);
        Area {
            left,
            top,
            width: right - left,
            height: bottom - top,
        }
    }

    /// Draws the empty rows, and names as many as there is room for.
    pub fn draw(&self, svg: &mut Svg, names: &dyn Names) {
        svg.rect(self.area, IDLE);
        let stride = match self.band(0..1).height {
            NAMED_ROW.. => 1,
            height => round_step(2.0 * NAMED_ROW / height) as usize,
        };
        for machine in (0..self.machines).step_by(stride.max(1)) {
            let row = self.band(machine..machine + 1);
            let name = shortened(&names.machine(machine), svg.width());
            svg.text(row.left - 6.0, row.baseline(), Anchor::End, INK, &name);
            if machine > 0 {
                svg.grid_line((row.left, row.top), (row.right(), row.top));
            }
        }
    }
}

/// The room for the machines' names in a picture of `width`. A group's last name is its longest.
pub(super) fn names_width(chart: &Chart, width: f64) -> f64 {
    let mut machines = 0;
    let last_names = chart.problem.machines.iter().map(|group| {
        machines += group.count;
        shortened(&chart.names.machine(machines - 1), width)
    });
    last_names
        .map(|name| text::width(&name))
        .fold(0.0, f64::max)
}

/// A machine's name for a picture of `width`. A long one loses its middle, since the machines of a
/// group differ only at the end.
fn shortened(id: &str, width: f64) -> String {
    let (head, tail) = if is_narrow(width) { (5, 3) } else { (8, 4) };
    match id.char_indices().nth_back(tail - 1) {
        Some((split, _)) if id.chars().count() > head + tail => {
            printable(&id[..split], head) + &printable(&id[split..], tail)
        }
        _ => printable(id, head + tail),
    }
}
