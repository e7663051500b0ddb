//! Rows under named columns, whether they came from delimited text or from JSON.

use std::rc::Rc;

use super::row::{Row, has_digit};
use super::table::Table;
use crate::import::error::{Column, ImportError};

pub struct Sheet {
    /// Where a JSON document has it; empty for delimited text.
    pub name: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// `None` for JSON.
    pub delimiter: Option<u8>,
    /// What the file says outside its rows: lines above the header, or `name: value`.
    pub remarks: Rc<[String]>,
}

impl Sheet {
    /// `text` is the whole file that `table` was found in.
    pub fn of_table(table: Table, text: &str) -> Result<Self, ImportError> {
        let table = table.mend_quotes();
        let above = text.lines().take(table.header_line().saturating_sub(1));
        let rows: Vec<Row> = table.rows().collect::<Result<_, _>>()?;
        let (width, cells) = (
            table.columns().len(),
            rows.iter().map(|row| row.cells.len()).sum(),
        );
        if !is_dense(width, rows.len(), cells) {
            let cause = format!("the header has {width} columns, and the rows lack most of them");
            return Err(table.header_error(cause));
        }
        Ok(Self {
            name: String::new(),
            columns: table.columns().to_vec(),
            rows,
            delimiter: Some(table.delimiter),
            remarks: above.map(str::to_owned).collect(),
        })
    }

    /// The texts under `column` that hold a digit. Marks for a missing value have none.
    pub fn figures<'a>(&'a self, column: &'a Column) -> impl Iterator<Item = &'a str> {
        let texts = self.rows.iter().map(|row| row.cell(column).text);
        texts.filter(|text| has_digit(text))
    }

    /// Whether most of a column's first figures satisfy `is_of_kind`. One bad cell must not
    /// change what the column is taken for, so that it can be reported.
    pub fn holds(&self, column: &Column, is_of_kind: impl Fn(&str) -> bool) -> bool {
        // This many outvote a few remarks. Stopping once the first agree keeps a wide table quick.
        const SAMPLE: usize = 50;
        const ENOUGH_IF_ALIKE: usize = 10;
        let (mut fitting, mut all) = (0, 0);
        for text in self.figures(column).take(SAMPLE) {
            fitting += usize::from(is_of_kind(text));
            all += 1;
            if all == ENOUGH_IF_ALIKE && (fitting == 0 || fitting == all) {
                break;
            }
        }
        fitting > 0 && 2 * fitting >= all
    }
}

/// Whether so many cells fill a fair part of a table. Work on a table goes by its columns times its
/// rows, so a sparse one could take far longer than its file's size suggests.
pub fn is_dense(columns: usize, rows: usize, cells: usize) -> bool {
    const ALWAYS_QUICK: usize = 100_000;
    const MOST_PLACES_PER_CELL: usize = 16;
    columns.saturating_mul(rows) <= ALWAYS_QUICK.max(MOST_PLACES_PER_CELL * cells)
}
