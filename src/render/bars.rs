//! A chart of stacked bars, each with a whisker for its uncertainty.

use super::panel::Panel;
use super::svg::{Anchor, Area, INK, MUTED, Svg, px};
use super::text::{width, wrap};

const COLOURS: [&str; 3] = ["#809ee4", "#fbc66c", "#9cdbe4"];
const MARGIN: f64 = 16.0;
const SCALE_WIDTH: f64 = 44.0;
const LINE_HEIGHT: f64 = 17.0;
const PLOT_HEIGHT: f64 = 240.0;
const LEAST_WIDTH: f64 = 720.0;
/// The room for one bar and its captions, and the bar's own width.
const COLUMN_WIDTH: f64 = 136.0;
const BAR_WIDTH: f64 = 64.0;
/// The scale reaches this much past the highest whisker, to leave room for its label.
const HEADROOM: f64 = 1.12;

pub(crate) struct BarChart {
    pub title: String,
    pub notes: Vec<String>,
    pub axis_title: String,
    /// The names of the first parts of every bar, at most three. Further parts must be zero.
    pub parts: Vec<&'static str>,
    /// What a whisker means.
    pub whisker: &'static str,
    pub bars: Vec<Bar>,
}

pub(crate) struct Bar {
    /// Those above zero are stacked upwards, and the others downwards.
    pub parts: Vec<f64>,
    /// How far the whisker reaches to each side of the sum of the parts.
    pub whisker: Option<f64>,
    pub label: String,
    pub tooltip: String,
    /// The lines under the bar.
    pub captions: Vec<String>,
}

impl BarChart {
    pub fn draw(&self) -> String {
        let left = MARGIN + SCALE_WIDTH;
        let whole_width = (left + self.bars.len() as f64 * COLUMN_WIDTH + MARGIN).max(LEAST_WIDTH);
        let mut svg = Svg::new(whole_width);
        let mut y = MARGIN + LINE_HEIGHT;
        svg.bold_text(MARGIN, y, 16.0, &self.title);
        for line in wrap(&self.notes, " · ", whole_width - 2.0 * MARGIN) {
            y += LINE_HEIGHT;
            svg.text(MARGIN, y, Anchor::Start, MUTED, &line);
        }
        y += 1.5 * LINE_HEIGHT;
        svg.text(MARGIN, y, Anchor::Start, INK, &self.axis_title);
        self.key(&mut svg, MARGIN + width(&self.axis_title) + 2.0 * MARGIN, y);

        let area = Area {
            left,
            top: y + LINE_HEIGHT,
            width: whole_width - left - MARGIN,
            height: PLOT_HEIGHT,
        };
        let low = self
            .bars
            .iter()
            .map(|bar| bar.extent().0)
            .fold(0.0, f64::min);
        let high = self
            .bars
            .iter()
            .map(|bar| bar.extent().1)
            .fold(0.0, f64::max);
        let panel = Panel::new(area, low, low + HEADROOM * (high - low));
        panel.label(&mut svg, 1.0);
        for (position, bar) in self.bars.iter().enumerate() {
            bar.draw(
                &mut svg,
                &panel,
                area.x((position as f64 + 0.5) / self.bars.len() as f64),
            );
        }
        let captions = self
            .bars
            .iter()
            .map(|bar| bar.captions.len())
            .max()
            .unwrap_or(0);
        let height = area.bottom() + captions as f64 * LINE_HEIGHT + MARGIN;
        svg.finish(height.ceil(), &self.title, "")
    }

    fn key(&self, svg: &mut Svg, mut left: f64, baseline: f64) {
        for (name, colour) in self.parts.iter().zip(COLOURS) {
            let swatch = Area {
                left,
                top: baseline - 10.0,
                width: 12.0,
                height: 12.0,
            };
            svg.rect(swatch, colour);
            svg.text(left + 16.0, baseline, Anchor::Start, INK, name);
            left += 16.0 + width(name) + MARGIN;
        }
        if self.bars.iter().any(|bar| bar.whisker.is_some()) {
            whisker(svg, left + 6.0, baseline - 10.0, baseline + 2.0);
            svg.text(left + 16.0, baseline, Anchor::Start, INK, self.whisker);
        }
    }
}

impl Bar {
    fn sum(&self) -> f64 {
        self.parts.iter().sum()
    }

    /// The lowest and the highest value that is drawn.
    fn extent(&self) -> (f64, f64) {
        let below: f64 = self.parts.iter().map(|part| part.min(0.0)).sum();
        let (above, reach) = (self.sum() - below, self.whisker.unwrap_or(0.0));
        (below.min(self.sum() - reach), above.max(self.sum() + reach))
    }

    fn draw(&self, svg: &mut Svg, panel: &Panel, middle: f64) {
        svg.group(r#"class="bar""#, Some(&self.tooltip), |svg| {
            let (mut below, mut above) = (0.0, 0.0);
            for (&part, colour) in self.parts.iter().zip(COLOURS) {
                let edge = if part < 0.0 { &mut below } else { &mut above };
                let (from, to) = (panel.y(*edge), panel.y(*edge + part));
                *edge += part;
                let area = Area {
                    left: middle - BAR_WIDTH / 2.0,
                    top: from.min(to),
                    width: BAR_WIDTH,
                    height: (from - to).abs(),
                };
                svg.rect(area, colour);
            }
        });
        if let Some(reach) = self.whisker {
            whisker(
                svg,
                middle,
                panel.y(self.sum() + reach),
                panel.y(self.sum() - reach),
            );
        }
        svg.text(
            middle,
            panel.y(self.extent().1) - 6.0,
            Anchor::Middle,
            INK,
            &self.label,
        );
        for (line, caption) in self.captions.iter().enumerate() {
            let y = panel.area.bottom() + (line + 1) as f64 * LINE_HEIGHT;
            svg.text(
                middle,
                y,
                Anchor::Middle,
                if line == 0 { INK } else { MUTED },
                caption,
            );
        }
    }
}

fn whisker(svg: &mut Svg, x: f64, top: f64, bottom: f64) {
    let (x, top, bottom) = (px(x), px(top), px(bottom));
    let data = format!("M{x} {top}h-5h10h-5V{bottom}h-5h10");
    svg.path(&data, &format!(r#"fill="none" stroke="{INK}""#));
}
