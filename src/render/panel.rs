//! A plot of values over time, each of which fills an equal slice of its width.

use super::svg::{Anchor, Area, INK, Svg, px};
use super::ticks::{multiples, round_step};
use crate::words::figure;

/// The room that the numbers of a scale need.
pub(super) const LABEL_WIDTH: f64 = 36.0;
const PIXELS_PER_TICK: f64 = 22.0;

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
    pub fn fill(&self, svg: &mut Svg, values: &[f64], base: f64, class: &str, fill: &str) {
        let steps = self.steps(values.iter().copied().map(Some));
        let outline: String = (steps.into_iter())
            .map(|(y, right)| format!("V{}H{right}", y.unwrap_or_default()))
            .collect();
        let (left, base) = (self.area.left, self.y(base));
        let paint = format!(r#"class="{class}" fill="{fill}""#);
        svg.path(&format!("M{left} {base}{outline}V{base}"), &paint);
    }

    /// Draws a line along `values`, broken where there is none.
    pub fn trace(&self, svg: &mut Svg, values: impl Iterator<Item = Option<f64>>, paint: &str) {
        let (mut data, mut left, mut is_joined) = (String::new(), self.area.left, false);
        for (y, right) in self.steps(values) {
            match y {
                Some(y) if is_joined => data += &format!("V{y}H{right}"),
                Some(y) => data += &format!("M{left} {y}H{right}"),
                None => {}
            }
            (left, is_joined) = (right, y.is_some());
        }
        svg.path(&data, paint);
    }

    /// Rules and numbers the scale, with values multiplied by `factor`.
    pub fn label(&self, svg: &mut Svg, factor: f64) {
        let (area, low, high) = (self.area, self.low * factor, self.high * factor);
        let step = round_step((high - low) / (area.height / PIXELS_PER_TICK).max(4.0));
        for tick in multiples(low, high, step) {
            let y = self.y(tick / factor);
            svg.grid_line((area.left, y), (area.right(), y));
            svg.text(
                area.left - 6.0,
                y + 4.0,
                Anchor::End,
                INK,
                &brief(tick, high.max(-low)),
            );
        }
    }

    /// The `y` and the right end of each stretch of columns that are level.
    fn steps(&self, values: impl Iterator<Item = Option<f64>>) -> Vec<(Option<f64>, f64)> {
        let heights: Vec<_> = values
            .map(|value| value.map(|value| self.y(value)))
            .collect();
        let mut columns = 0;
        let step = |level: &[Option<f64>]| {
            columns += level.len();
            (
                level[0],
                px(self.area.x(columns as f64 / heights.len() as f64)),
            )
        };
        heights.chunk_by(PartialEq::eq).map(step).collect()
    }
}

/// The paint of a line for [`Panel::trace`].
pub(super) fn line(class: &str, colour: &str, width: f64) -> String {
    format!(
        r#"class="{class}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round""#
    )
}

/// A round number on a scale up to `largest`, short enough for [`LABEL_WIDTH`].
fn brief(tick: f64, largest: f64) -> String {
    match largest {
        _ if tick == 0.0 => figure(tick),
        1e4..1e6 => figure(tick / 1e3) + "k",
        1e6..1e9 => figure(tick / 1e6) + "M",
        _ => figure(tick),
    }
}
