//! The picture as it is filled from the top down: lines of text, captions and plots.

use super::svg::{Anchor, Area, MUTED, Svg, px};
use super::text;

const LINE: f64 = 18.0;
/// How much wider a character is for each pixel of a bold font's size than at the usual one.
const BOLD_WIDTH: f64 = 1.14 / 12.0;
const SWATCH: f64 = 14.0;
const RAMP: f64 = 96.0;
/// Between a swatch and its text, and between two keys.
const SMALL_GAP: f64 = 5.0;
const GAP: f64 = 14.0;

pub(super) struct Canvas {
    pub svg: Svg,
    /// The top and the sides of the next plot.
    next: Area,
    /// The plots so far.
    pub plots: Vec<Area>,
}

/// What a colour or a line stands for.
pub(super) enum Key {
    Fill(String, String),
    Line(&'static str, String),
    /// Colours in a row, between the words for the first and the last.
    Ramp(String, Vec<String>, String),
    Note(String),
}

/// Whether a picture of this width is for a phone.
pub(super) fn is_narrow(width: f64) -> bool {
    width < 560.0
}

impl Canvas {
    /// `label_width` is the room that labels need to the left of the plots.
    pub fn new(width: f64, label_width: f64) -> Self {
        let margin = margin(width);
        let left = (margin + label_width + 6.0).ceil();
        let next = Area {
            left,
            top: margin,
            width: width - left - margin,
            height: 0.0,
        };
        let (svg, plots) = (Svg::new(width), Vec::new());
        Self { svg, next, plots }
    }

    /// How many pixels wide every plot is.
    pub fn columns(&self) -> usize {
        self.next.width as usize
    }

    /// The height of the picture as it stands.
    pub fn height(&self) -> f64 {
        (self.next.top + self.margin()).ceil()
    }

    pub fn skip(&mut self, height: f64) {
        self.next.top += height;
    }

    /// Breaks a line after a comma if it can.
    pub fn heading(&mut self, heading: &str) {
        let clauses: Vec<_> = heading
            .split_inclusive(", ")
            .map(|clause| clause.trim_end().to_owned())
            .collect();
        let size = if is_narrow(self.svg.width()) {
            15.0
        } else {
            18.0
        };
        for line in text::wrap(&clauses, " ", self.room() / (size * BOLD_WIDTH)) {
            self.svg
                .bold_text(self.margin(), self.next.top + size, size, &line);
            self.skip(size + 6.0);
        }
    }

    pub fn paragraph(&mut self, phrases: &[String], anchor: Anchor) {
        let x = match anchor {
            Anchor::Start => self.margin(),
            Anchor::Middle => self.svg.width() / 2.0,
            Anchor::End => self.next.right(),
        };
        for line in text::wrap(phrases, " · ", self.room()) {
            self.svg.text(x, self.next.top + 13.0, anchor, MUTED, &line);
            self.skip(LINE);
        }
    }

    /// Writes a caption, on as many lines as its keys need, and makes room for a plot beneath. The
    /// plot is `height` high, or somewhat less on a phone.
    pub fn plot(&mut self, title: &str, keys: &[Key], height: f64) -> Area {
        self.skip(14.0);
        self.svg
            .bold_text(self.margin(), self.next.top + 13.0, 12.0, title);
        let mut x = self.margin() + 12.0 * BOLD_WIDTH * text::width(title) + GAP;
        // Keys that cannot all follow the title read better from the start of a line.
        let all: f64 = keys.iter().map(|key| key.width() + GAP).sum();
        let mut is_full = x + all - GAP > self.next.right();
        for key in keys {
            if std::mem::take(&mut is_full) || x + key.width() > self.next.right() {
                self.skip(LINE);
                x = self.margin();
            }
            key.draw(&mut self.svg, x, self.next.top);
            x += key.width() + GAP;
        }
        self.skip(LINE + 7.0);
        let scale = if is_narrow(self.svg.width()) {
            0.75
        } else {
            1.0
        };
        let height = (scale * height).round();
        let area = Area {
            height,
            ..self.next
        };
        self.plots.push(area);
        self.skip(height);
        area
    }

    fn margin(&self) -> f64 {
        margin(self.svg.width())
    }

    fn room(&self) -> f64 {
        self.svg.width() - 2.0 * self.margin()
    }
}

fn margin(width: f64) -> f64 {
    if is_narrow(width) { 10.0 } else { 18.0 }
}

impl Key {
    fn width(&self) -> f64 {
        match self {
            Self::Fill(_, name) | Self::Line(_, name) => SWATCH + SMALL_GAP + text::width(name),
            Self::Ramp(first, _, last) => {
                text::width(first) + RAMP + 2.0 * SMALL_GAP + text::width(last)
            }
            Self::Note(note) => text::width(note),
        }
    }

    fn draw(&self, svg: &mut Svg, x: f64, top: f64) {
        let swatch = |left, width| Area {
            left,
            top: top + 3.0,
            width,
            height: 12.0,
        };
        let y = top + 13.0;
        let (name, name_x) = match self {
            Self::Fill(fill, name) => {
                svg.rect(swatch(x, SWATCH), fill);
                (name, x + SWATCH + SMALL_GAP)
            }
            Self::Line(colour, name) => {
                let line = format!("M{} {}h{SWATCH}", px(x), top + 9.0);
                svg.path(&line, &format!(r#"stroke="{colour}" stroke-width="2""#));
                (name, x + SWATCH + SMALL_GAP)
            }
            Self::Ramp(first, colours, last) => {
                let ramp = swatch(x + text::width(first) + SMALL_GAP, RAMP);
                svg.text(ramp.left - SMALL_GAP, y, Anchor::End, MUTED, first);
                // Each colour runs on under the next, so that no seam shows.
                for (index, colour) in colours.iter().enumerate() {
                    let left = ramp.x(index as f64 / colours.len() as f64);
                    svg.rect(swatch(left, ramp.right() - left), colour);
                }
                (last, ramp.right() + SMALL_GAP)
            }
            Self::Note(note) => (note, x),
        };
        svg.text(name_x, y, Anchor::Start, MUTED, name);
    }
}
