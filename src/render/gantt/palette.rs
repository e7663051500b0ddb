//! Colours for speeds, and their legend.

use super::svg::{Anchor, Area, IDLE, INK, MUTED, OUTAGE, Svg};
use crate::render::words::figure;

/// Colours from slow to fast, named by their shade `0..SHADES`.
pub(super) struct Palette {
    slowest: f64,
    fastest: f64,
    /// Whether some speeds lie above `fastest`.
    clipped: bool,
}

impl Palette {
    pub const SHADES: usize = 24;

    /// Spans the speeds but for their top hundredth, so that a few outliers do not leave one
    /// colour for all the rest.
    pub fn fit(speeds: impl Iterator<Item = f64>) -> Self {
        let mut speeds: Vec<f64> = speeds.collect();
        speeds.sort_by(f64::total_cmp);
        let mut from_top = speeds.iter().rev().copied();
        let peak = from_top.clone().next().unwrap_or(0.0);
        let typical_top = from_top.nth(speeds.len() / 100).unwrap_or(0.0);
        let slowest = speeds.first().copied().unwrap_or(0.0);
        let clipped = peak > 2.0 * typical_top && typical_top > 1.01 * slowest;
        Self {
            slowest,
            fastest: if clipped { typical_top } else { peak },
            clipped,
        }
    }

    pub fn shade(&self, speed: f64) -> usize {
        if self.is_flat() {
            return Self::SHADES / 3;
        }
        let fraction = (speed - self.slowest) / (self.fastest - self.slowest);
        ((fraction * Self::SHADES as f64) as usize).min(Self::SHADES - 1)
    }

    pub fn colour(shade: usize) -> String {
        // The ends of the scale are too near black, and too near the colour of idle time.
        let along = 0.08 + 0.8 * shade as f64 / (Self::SHADES - 1) as f64;
        format!("#{:x}", colorous::PLASMA.eval_continuous(along))
    }

    /// A colour for text that can be read on this shade.
    pub fn ink(shade: usize) -> &'static str {
        if shade < Self::SHADES * 3 / 5 {
            "#fff"
        } else {
            INK
        }
    }

    /// Draws the legend in the heading, ending at `right`.
    pub fn draw_legend(&self, svg: &mut Svg, right: f64, with_outages: bool) {
        let strip = |left, width| Area {
            left,
            top: 24.0,
            width,
            height: 12.0,
        };
        let ramp = strip(right - 192.0, 192.0);
        let labels_y = ramp.bottom() + 14.0;
        svg.text(
            ramp.left - 8.0,
            ramp.baseline(),
            Anchor::End,
            MUTED,
            "speed",
        );
        if self.is_flat() {
            svg.rect(ramp, &Self::colour(self.shade(self.slowest)));
            svg.text(
                ramp.x(0.5),
                labels_y,
                Anchor::Middle,
                INK,
                &figure(self.slowest),
            );
        } else {
            // Each shade runs on under the next, so that no seam shows at any zoom.
            for shade in 0..Self::SHADES {
                let left = ramp.x(shade as f64 / Self::SHADES as f64);
                svg.rect(strip(left, right - left), &Self::colour(shade));
            }
            let top = figure(self.fastest) + if self.clipped { "+" } else { "" };
            svg.text(
                ramp.left,
                labels_y,
                Anchor::Start,
                INK,
                &figure(self.slowest),
            );
            svg.text(right, labels_y, Anchor::End, INK, &top);
        }
        let keys = [(IDLE, "idle", 88.0), (OUTAGE, "outage", 152.0)];
        for (fill, name, offset) in keys.into_iter().take(1 + usize::from(with_outages)) {
            let key = strip(ramp.left - offset, 20.0);
            svg.rect(key, fill);
            svg.text(key.left - 6.0, key.baseline(), Anchor::End, MUTED, name);
        }
    }

    /// Speeds that differ by rounding alone get one colour.
    fn is_flat(&self) -> bool {
        self.fastest - self.slowest <= 1e-6 * self.fastest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_neither_hides_the_other_speeds_nor_is_hidden() {
        let shades = |usual: [f64; 2]| {
            let palette = Palette::fit(usual.repeat(100).into_iter().chain([1000.0]));
            [usual[0], usual[1], 1000.0].map(|speed| palette.shade(speed))
        };
        assert_eq!(shades([1.0, 2.0]), [0, 23, 23]);
        assert_eq!(shades([1.0, 1.0]), [0, 0, 23]);
    }
}
