//! A table with a row for each day and a column for each hour or period.

use std::rc::Rc;

use super::numbering::number;
use crate::import::error::Column;
use crate::import::text::row::{Row, has_digit};
use crate::import::text::sheet::Sheet;
use crate::import::text::value::clock_time;

/// The shortest day has this many hours.
const FEWEST_STEPS: usize = 23;
/// The other cells of a row are copied for each step, so they must be few and short.
const MOST_OTHER_COLUMNS: usize = 16;
const LONGEST_OTHER_CELL: usize = 64;

/// The same prices with a row for each step, or else `sheet` as it is.
pub fn with_a_row_for_each_step(sheet: Sheet) -> Sheet {
    let (steps, others): (Vec<&Column>, Vec<&Column>) = sheet
        .columns
        .iter()
        .partition(|it| step_in(&it.name).is_some());
    // Columns without a header are named by their numbers, and those are no hours.
    let is_numbered = |column: &&Column| column.name == (column.index + 1).to_string();
    if steps.len() < FEWEST_STEPS
        || others.len() > MOST_OTHER_COLUMNS
        || steps.iter().all(is_numbered)
    {
        return sheet;
    }
    let mut rows = Vec::new();
    for row in &sheet.rows {
        let shared = others.iter().map(|column| {
            let text = row.cell(column).text;
            &text[..text.floor_char_boundary(LONGEST_OTHER_CELL)]
        });
        for column in &steps {
            let price = row.cell(column).text;
            if let Some(step) = step_in(&column.name).filter(|_| has_digit(price)) {
                let cells = shared.clone().chain([step, price]).collect();
                rows.push(Row {
                    line: row.line,
                    cells,
                });
            }
        }
    }
    let names = others.iter().map(|column| column.name.as_str());
    let names = names.chain(["hour", "price"]).enumerate();
    Sheet {
        name: sheet.name.clone(),
        columns: names
            .map(|(index, name)| Column::new(index, name))
            .collect(),
        rows,
        delimiter: sheet.delimiter,
        remarks: Rc::clone(&sheet.remarks),
    }
}

/// The `7` of `HE 7` or `Hour 7`, or a time of day.
fn step_in(name: &str) -> Option<&str> {
    let (word, step) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let word = word.trim_end_matches([' ', '_']).to_lowercase();
    let is_for_steps = ["", "h", "he", "hr", "hour", "hora", "period"].contains(&word.as_str());
    (is_for_steps && (number(step).is_some() || clock_time(step).is_some())).then_some(step)
}
