//! Where each machine is in the picture, and its name.

use std::ops::Range;

use super::svg::{Anchor, Area, INK, MUTED, Svg};
use crate::render::Names;
use crate::render::words::printable;

/// Beyond this, neighbouring machines share a row.
const MOST_ROWS: usize = 160;

pub(super) struct Rows {
    pub area: Area,
    pub count: usize,
    pub machines_per_row: usize,
    machines: usize,
}

impl Rows {
    /// Takes the place and width of `area`, and the height that the rows need.
    pub fn new(machines: usize, area: Area) -> Self {
        let machines_per_row = machines.div_ceil(MOST_ROWS).max(1);
        let count = machines.div_ceil(machines_per_row).max(1);
        let height = (count * (480 / count).clamp(3, 36)) as f64;
        Self {
            area: Area { height, ..area },
            count,
            machines_per_row,
            machines,
        }
    }

    pub fn row(&self, index: usize) -> Area {
        self.band(index * self.machines_per_row..(index + 1) * self.machines_per_row)
    }

    /// The part of the rows that belongs to `machines`.
    pub fn band(&self, machines: Range<usize>) -> Area {
        let each = self.area.height / (self.count * self.machines_per_row) as f64;
        Area {
            top: self.area.top + machines.start as f64 * each,
            height: machines.len() as f64 * each,
            ..self.area
        }
    }

    /// Names as many rows as there is room for, each by its first machine.
    pub fn label(&self, svg: &mut Svg, names: &dyn Names) {
        let stride = match self.row(0).height {
            13.0.. => 1,
            height => (32.0 / height) as usize,
        };
        for machine in (0..self.machines).step_by(stride * self.machines_per_row) {
            let row = self.row(machine / self.machines_per_row);
            let name = shortened(&names.machine(machine));
            svg.text(row.left - 8.0, row.baseline(), Anchor::End, INK, &name);
        }
        let heading = (self.area.left - 8.0, self.area.top - 6.0);
        svg.text(heading.0, heading.1, Anchor::End, MUTED, "machine");
    }
}

/// A long name loses its middle, since the machines of a group differ only at the end.
fn shortened(id: &str) -> String {
    match id.char_indices().nth_back(3) {
        Some((tail, _)) if id.chars().count() > 11 => {
            printable(&id[..tail], 6) + &printable(&id[tail..], 4)
        }
        _ => printable(id, 11),
    }
}
