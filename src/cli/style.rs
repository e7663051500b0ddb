//! Colours. The console strips them unless it prints to a terminal and `NO_COLOR` is unset.

use clap::builder::styling::{AnsiColor, Style, Styles};

pub(super) const STRONG: Style = Style::new().bold();
pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(super) const NOTE: Style = AnsiColor::Cyan.on_default();

pub(super) const HELP: Styles = Styles::styled()
    .header(GOOD)
    .usage(GOOD)
    .literal(NOTE.bold());

/// The first column of a summary.
pub(super) fn label(name: &str) -> String {
    format!(
        "{STRONG}{name}{STRONG:#}{:1$}",
        "",
        8_usize.saturating_sub(name.len())
    )
}
