//! A header as groups of columns whose cells have known shapes, with free text between them.

use std::ops::Range;

use crate::import::formats::jobs::sacct::field::Field;
use crate::import::formats::jobs::sacct::header::Header;
use crate::import::formats::jobs::sacct::shape::Shape;

/// `JobID|JobName|Start|Elapsed|WorkDir` has the groups `JobID` and `Start|Elapsed`, and one column
/// after the last group.
pub struct Layout {
    /// Each column's field if it is read, and the shape of its cells.
    pub columns: Vec<(Option<Field>, Shape)>,
    pub groups: Vec<Group>,
}

/// Neighbouring columns that hold no free text, of which at least one has a telling shape.
pub struct Group {
    pub columns: Range<usize>,
    /// The fewest delimiters between the group before, or the start of the row, and this one.
    /// Free text may add any number. It is 0 only for a group that opens the row.
    pub delimiters_before: usize,
}

impl Layout {
    pub fn of(header: &Header, delimiter: &str) -> Self {
        // Slurm's own values, such as lists of nodes, hold commas, colons and the like. With such a
        // delimiter they are as free as users' text.
        let cuts_words = delimiter.len() == 1 && !"|\t".contains(delimiter);
        let mut columns = header.kinds.clone();
        for column in &mut columns {
            let is_one_word = matches!(column.0, Some(Field::Cluster | Field::AllocNodes));
            if cuts_words && column.1 == Shape::Word && !is_one_word {
                *column = (None, Shape::Text);
            }
        }
        let mut groups: Vec<Group> = Vec::new();
        let mut first = 0;
        for neighbours in columns.split(|&(_, shape)| shape == Shape::Text) {
            if neighbours.iter().any(|(_, shape)| shape.is_telling()) {
                let last_placed = groups.last().map_or(0, |group| group.columns.end - 1);
                groups.push(Group {
                    columns: first..first + neighbours.len(),
                    delimiters_before: first - last_placed,
                });
            }
            first += neighbours.len() + 1;
        }
        Self { columns, groups }
    }

    pub fn begins_with_text(&self) -> bool {
        self.columns[0].1 == Shape::Text
    }

    pub fn columns_after_last_group(&self) -> usize {
        self.columns.len() - self.groups.last().map_or(0, |group| group.columns.end)
    }
}
