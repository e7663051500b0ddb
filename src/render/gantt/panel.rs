//! A plot of values over time, with one value for each column of pixels.

use super::axis::{round_step, ticks};
use super::svg::{Anchor, Area, INK, MUTED, Svg, px};
use crate::render::words::figure;

pub(super) struct Panel {
    pub area: Area,
    low: f64,
    high: f64,
}

impl Panel {
    /// Shows from `low` ≤ 0 to `high` ≥ 0.
    pub fn new(area: Area, low: f64, high: f64) -> Self {
        let has_range = (high - low).is_normal();
        let (low, high) = if has_range { (low, high) } else { (0.0, 1.0) };
        Self { area, low, high }
    }

    /// What is out of range stays on the edge.
    pub fn y(&self, value: f64) -> f64 {
        let fraction = (value - self.low) / (self.high - self.low);
        let shown = if fraction > 0.0 {
            fraction.min(1.0)
        } else {
            0.0
        };
        px(self.area.bottom() - shown * self.area.height)
    }

    /// Paints the area between `values` and the level `base`.
    pub fn fill(&self, svg: &mut Svg, values: &[f64], base: f64, paint: &str) {
        let heights: Vec<f64> = values.iter().map(|&value| self.y(value)).collect();
        let steps = heights.chunk_by(PartialEq::eq);
        let outline: String = steps
            .map(|level| format!("V{}h{}", level[0], level.len()))
            .collect();
        let (left, base) = (self.area.left, self.y(base));
        svg.path(&format!("M{left} {base}{outline}V{base}"), paint);
    }

    /// Rules and numbers the scale in about `lines` steps, with values multiplied by `factor`.
    pub fn label(&self, svg: &mut Svg, title: &str, factor: f64, lines: f64) {
        let (area, low, high) = (self.area, self.low * factor, self.high * factor);
        for tick in ticks(low, high, round_step((high - low) / lines)) {
            let y = self.y(tick / factor);
            svg.grid_line((area.left, y), (area.right(), y));
            svg.text(area.left - 8.0, y + 4.0, Anchor::End, INK, &figure(tick));
        }
        svg.text(area.left, area.top - 7.0, Anchor::Start, MUTED, title);
    }
}
