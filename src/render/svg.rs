//! The few SVG elements that the chart is made of.
//!
//! All text passes through here and is escaped. There are no styles or scripts, so the picture
//! can be placed inside a page with a strict content security policy. It brings its own white
//! background, and so reads the same on a dark page.

use html_escape::{encode_double_quoted_attribute, encode_text};

pub(super) const INK: &str = "#1f2430";
pub(super) const MUTED: &str = "#5d6675";
pub(super) const IDLE: &str = "#f0f2f5";
pub(super) const OUTAGE: &str = "url(#outage)";

pub(super) const ASLEEP: &str = "#566078";
pub(super) const LATE: &str = "#c4001a";

const OUTAGE_PATTERN: &str = r##"<defs><pattern id="outage" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="6" height="6" fill="#dde1e7"/><rect width="2" height="6" fill="#8b93a1"/></pattern></defs>"##;

/// A rectangle, in pixels.
#[derive(Clone, Copy, serde::Serialize)]
pub(super) struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    /// The `x` at `fraction` of the width.
    pub fn x(self, fraction: f64) -> f64 {
        self.left + fraction * self.width
    }

    /// So that it can be seen.
    pub fn at_least_a_pixel(self) -> Self {
        Self {
            width: self.width.max(1.0),
            height: self.height.max(1.0),
            ..self
        }
    }

    /// Whether the two share more than a corner, to within the rounding of [`px`].
    pub fn touches(self, other: Self) -> bool {
        let across = self.right().min(other.right()) - self.left.max(other.left);
        let down = self.bottom().min(other.bottom()) - self.top.max(other.top);
        across.min(down) > -0.05 && across.max(down) > 0.05
    }

    /// The `y` that centres a line of text.
    pub fn baseline(self) -> f64 {
        self.top + self.height / 2.0 + 4.0
    }
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// A coordinate to a tenth of a pixel.
pub(super) fn px(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// A picture whose height is yet to be known.
pub(super) struct Svg {
    width: f64,
    elements: String,
}

impl Svg {
    pub fn new(width: f64) -> Self {
        let elements = String::new();
        Self { width, elements }
    }

    pub fn width(&self) -> f64 {
        self.width
    }

    /// `description` is for those who cannot see the picture, and `metadata` for programs.
    pub fn finish(self, height: f64, description: &str, metadata: &str) -> String {
        let Self { width, elements } = self;
        let description = encode_double_quoted_attribute(description);
        let metadata = encode_text(metadata);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{description}" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="12">
<metadata>{metadata}</metadata>
{OUTAGE_PATTERN}
<rect width="100%" height="100%" rx="8" fill="#fff"/>
{elements}</svg>"##
        )
    }

    /// The elements that `draw` adds inherit `paint`, and show `tooltip` unless they have their own.
    pub fn group(&mut self, paint: &str, tooltip: Option<&str>, draw: impl FnOnce(&mut Self)) {
        self.push(&format!(
            "<g {paint}>{}",
            tooltip.map(title).unwrap_or_default()
        ));
        draw(self);
        self.push("</g>");
    }

    pub fn rect(&mut self, area: Area, fill: &str) {
        self.push(&format!("<rect {}/>", rect_attributes(area, fill)));
    }

    /// A rectangle that shows `tooltip` under the pointer.
    pub fn rect_with_tooltip(&mut self, area: Area, fill: &str, tooltip: &str) {
        let attributes = rect_attributes(area, fill);
        self.push(&format!("<rect {attributes}>{}</rect>", title(tooltip)));
    }

    /// `paint` holds the path's presentation attributes.
    pub fn path(&mut self, data: &str, paint: &str) {
        self.push(&format!(r#"<path d="{data}" {paint}/>"#));
    }

    pub fn grid_line(&mut self, from: (f64, f64), to: (f64, f64)) {
        let data = format!("M{} {}L{} {}", px(from.0), px(from.1), px(to.0), px(to.1));
        let paint = format!(r#"stroke="{INK}" stroke-opacity="0.1" pointer-events="none""#);
        self.path(&data, &paint);
    }

    pub fn bold_text(&mut self, x: f64, y: f64, size: f64, text: &str) {
        let paint = format!(r#"fill="{INK}" font-size="{size}" font-weight="600""#);
        self.text_with(x, y, &paint, text);
    }

    pub fn text(&mut self, x: f64, y: f64, anchor: Anchor, fill: &str, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let paint = format!(r#"text-anchor="{anchor}" fill="{fill}" pointer-events="none""#);
        self.text_with(x, y, &paint, text);
    }

    fn text_with(&mut self, x: f64, y: f64, paint: &str, text: &str) {
        let (x, y, text) = (px(x), px(y), encode_text(text));
        self.push(&format!(r#"<text x="{x}" y="{y}" {paint}>{text}</text>"#));
    }

    fn push(&mut self, element: &str) {
        self.elements.extend([element, "\n"]);
    }
}

fn title(tooltip: &str) -> String {
    format!("<title>{}</title>", encode_text(tooltip))
}

fn rect_attributes(area: Area, fill: &str) -> String {
    let [x, y, width, height] = [area.left, area.top, area.width, area.height].map(px);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}""#)
}
