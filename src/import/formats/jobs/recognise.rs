//! Tells the formats of logs apart by their content.

use super::log::Log;
use super::table_log::{self, LogColumns};
use super::{other_schedulers, pbs, sacct, swf};
use crate::import::error::ImportError;
use crate::import::settings::Settings;
use crate::import::text::with_unix_line_ends;

/// Whether `text` begins as a scheduler's own log does. Only the ASCII in such a log matters.
pub fn is_schedulers_log(text: &str) -> bool {
    sacct::json::is_log(text) || sacct::is_log(text) || swf::is_swf(text) || pbs::is_log(text)
}

/// Gives `None` if `text` is no log.
pub fn read_log(text: &str, settings: &Settings) -> Result<Option<Log>, ImportError> {
    let per = settings.per.unwrap_or_default();
    let without_columns = |format: &str| match settings.columns.is_empty() {
        true => Ok(()),
        false => Err(ImportError::new(format!(
            "--column is for tables with a header, and this is {format}"
        ))),
    };
    if sacct::json::is_log(text) {
        without_columns("JSON")?;
        return sacct::json::read(text, per).map(Some);
    }
    let text = &with_unix_line_ends(text);
    if swf::is_swf(text) {
        without_columns("an SWF log")?;
        return swf::read(text, per).map(Some);
    }
    if pbs::is_log(text) {
        without_columns("a PBS log")?;
        return pbs::read(text, per).map(Some);
    }
    other_schedulers::refuse(text)?;

    let may_be_sacct = settings.columns.is_empty();
    if let Some(table) = table_log::find(text, &settings.columns)? {
        // Slurm's own reader knows its steps, its lists of resources and its unquoted texts.
        let is_sacct = |names: &[&str]| may_be_sacct && sacct::is_left_to_it(text, names, per);
        if let Some(columns) = LogColumns::of(&table, settings, is_sacct)? {
            return table_log::read(&table, &columns, &settings.conventions).map(Some);
        }
    }
    if may_be_sacct && sacct::is_log(text) {
        return sacct::read(text, &settings.conventions, per).map(Some);
    }
    Ok(None)
}
