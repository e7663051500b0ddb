//! The few SVG elements that the chart is made of.
//!
//! All text passes through here and is escaped. There are no styles or scripts, so the picture
//! can be placed inside a page with a strict content security policy.

use html_escape::{encode_double_quoted_attribute, encode_text};

pub(super) const INK: &str = "#1f2430";
pub(super) const MUTED: &str = "#5d6675";
pub(super) const IDLE: &str = "#f0f2f5";
pub(super) const OUTAGE: &str = "url(#outage)";

const OUTAGE_PATTERN: &str = r##"<defs><pattern id="outage" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="6" height="6" fill="#dde1e7"/><rect width="2" height="6" fill="#8b93a1"/></pattern></defs>"##;

/// A rectangle, in pixels.
#[derive(Clone, Copy)]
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

pub(super) struct Svg(String);

impl Svg {
    pub fn new(width: f64, height: f64, description: &str) -> Self {
        let description = encode_double_quoted_attribute(description);
        let mut svg = Self(String::new());
        svg.push(&format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{description}" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="12">"#
        ));
        svg.push(OUTAGE_PATTERN);
        svg.push(r##"<rect width="100%" height="100%" fill="#fff"/>"##);
        svg
    }

    pub fn finish(mut self) -> String {
        self.push("</svg>");
        self.0
    }

    /// Text for programs, which is not shown.
    pub fn metadata(&mut self, text: &str) {
        self.push(&format!("<metadata>{}</metadata>", encode_text(text)));
    }

    pub fn rect(&mut self, area: Area, fill: &str) {
        self.push(&format!("<rect {}/>", rect_attributes(area, fill)));
    }

    /// A rectangle that shows `tooltip` under the pointer.
    pub fn rect_with_tooltip(&mut self, area: Area, fill: &str, tooltip: &str) {
        let (attributes, tooltip) = (rect_attributes(area, fill), encode_text(tooltip));
        self.push(&format!(
            "<rect {attributes}><title>{tooltip}</title></rect>"
        ));
    }

    /// `paint` holds the path's presentation attributes.
    pub fn path(&mut self, data: &str, paint: &str) {
        self.push(&format!(r#"<path d="{data}" {paint}/>"#));
    }

    pub fn grid_line(&mut self, from: (f64, f64), to: (f64, f64)) {
        let data = format!("M{} {}L{} {}", px(from.0), px(from.1), px(to.0), px(to.1));
        let paint = format!(r#"stroke="{INK}" stroke-opacity="0.12" pointer-events="none""#);
        self.path(&data, &paint);
    }

    pub fn heading(&mut self, x: f64, y: f64, text: &str) {
        let paint = format!(r#"fill="{INK}" font-size="16" font-weight="600""#);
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
        self.0.push_str(element);
        self.0.push('\n');
    }
}

fn rect_attributes(area: Area, fill: &str) -> String {
    let [x, y, width, height] = [area.left, area.top, area.width, area.height].map(px);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}""#)
}
