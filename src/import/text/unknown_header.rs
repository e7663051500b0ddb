//! Finds a table by its rows, where the names in its header cannot be foreseen.

use super::table::{DELIMITERS, MOST_LINES_ABOVE, Table, cells};

/// What marks a row stands among its first cells. Trying all would make a wide table slow.
const MOST_CELLS_TRIED: usize = 256;

/// A line that is not blank.
struct Line {
    /// Its place in the file, counted from 0.
    index: usize,
    cells: Vec<String>,
    /// The first cell that marks it as a row.
    mark: Option<usize>,
}

/// The table whose rows have a cell that satisfies `marks_row`. Its header is the line above
/// them; without one, the columns are numbered.
pub fn table_around(text: &str, marks_row: fn(&str) -> bool) -> Option<Table> {
    let head: Vec<&str> = text
        .split_inclusive('\n')
        .take(2 * MOST_LINES_ABOVE)
        .collect();
    let split = |delimiter: u8| {
        let lines = head.iter().enumerate().map(|(index, line)| {
            let cells = cells(line, delimiter);
            let mut tried = cells.iter().take(MOST_CELLS_TRIED);
            let mark = match cells.len() {
                0 | 1 => None,
                _ => tried.position(|cell| marks_row(cell)),
            };
            Line { index, cells, mark }
        });
        (
            delimiter,
            lines.filter(|line| line.filled() > 0).collect::<Vec<_>>(),
        )
    };
    let rows = |lines: &[Line]| lines.iter().filter(|line| line.mark.is_some()).count();
    let (delimiter, lines) = DELIMITERS
        .map(split)
        .into_iter()
        .max_by_key(|(_, lines)| rows(lines))?;
    let mut first = first_row(&lines)?;
    // A row with a bad cell must be reported, and not be taken for the header.
    let mark = lines[first].mark?;
    while first > 0 && lines[first - 1].is_row_by(mark) {
        first -= 1;
    }
    let names = header(&lines[..first], lines[first].cells.len(), mark);
    let line = lines[first].index;
    let above: usize = head[..line].iter().map(|line| line.len()).sum();
    Some(Table::new(delimiter, &names, line, &text[above..]))
}

impl Line {
    /// Whether this cell begins as a date does, and is longer than a column's number.
    fn is_row_by(&self, cell: usize) -> bool {
        let text = self.cells.get(cell).filter(|_| self.filled() > 1);
        text.is_some_and(|text| text.starts_with(|c: char| c.is_ascii_digit()) && text.len() > 4)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// A remark such as `Exported, 2026-03-04` is marked like a row, but has no header above it and
/// no rows below.
fn first_row(lines: &[Line]) -> Option<usize> {
    // The start and the length of the longest stretch of rows so far.
    let mut longest: Option<(usize, usize)> = None;
    let mut start = 0;
    for stretch in lines.chunk_by(|a, b| a.mark.is_some() == b.mark.is_some()) {
        if stretch[0].mark.is_some() {
            let goes_on = stretch.len() > 1 || start + 1 == lines.len();
            // A header may leave the first column without a name.
            let is_header =
                |above: &Line| above.cells.len() > 1 && above.filled() + 1 >= stretch[0].filled();
            if goes_on && lines[..start].last().is_some_and(is_header) {
                return Some(start);
            }
            if longest.is_none_or(|(_, length)| stretch.len() >= length) {
                longest = Some((start, stretch.len()));
            }
        }
        start += stretch.len();
    }
    longest.map(|(start, _)| start)
}

/// The names in the last line `above`, joined with those before it if it only adds their units.
fn header(above: &[Line], width: usize, mark: usize) -> Vec<String> {
    // A line of units leaves a cell empty that the names fill: the marking one, or the first.
    let adds_units = |names: &Line, units: &Line| {
        let has = |line: &Line, cell: usize| line.cells.get(cell).is_some_and(|it| !it.is_empty());
        names.filled() > 1
            && [mark, 0]
                .iter()
                .any(|&cell| has(names, cell) && !has(units, cell))
    };
    let lines = match above {
        [.., names, units] if adds_units(names, units) => &above[above.len() - 2..],
        // A title such as `PRICES;` is narrower than the rows.
        [.., names] if names.filled() > 1 || names.cells.len() >= width.max(2) => {
            &above[above.len() - 1..]
        }
        _ => &[],
    };
    let named = lines.iter().map(|line| line.cells.len()).max();
    let name = |column: usize| {
        let parts: Vec<&str> = lines
            .iter()
            .filter_map(|line| Some(line.cells.get(column)?.as_str()))
            .collect();
        let name = parts.join(" ").trim().to_owned();
        if name.is_empty() {
            (column + 1).to_string()
        } else {
            name
        }
    };
    (0..named.unwrap_or(width)).map(name).collect()
}
