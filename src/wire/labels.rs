//! The settings that give the speeds of table levels.

use crate::CostId;
use crate::problem::Level;

/// The labels of one table.
#[derive(Debug, Default)]
pub(super) struct TableLabels {
    /// By ascending speed, for the speeds whose cheapest level has a label.
    by_speed: Box<[(f64, Box<str>)]>,
}

impl TableLabels {
    /// `given` holds the labels with the positions of their levels, ascending.
    pub(super) fn new(levels: &[Level], given: Vec<(usize, Box<str>)>) -> Self {
        if given.is_empty() {
            return Self::default();
        }
        let mut rows: Vec<_> = levels.iter().map(|level| (level, None)).collect();
        for (position, label) in given {
            rows[position].1 = Some(label);
        }
        // Of levels that are equal in speed and power, the first with a label counts.
        rows.sort_by(|(a, a_label), (b, b_label)| {
            (a.speed.total_cmp(&b.speed))
                .then(a.power.total_cmp(&b.power))
                .then(a_label.is_none().cmp(&b_label.is_none()))
        });
        rows.dedup_by_key(|(level, _)| level.speed);
        let rows = rows.into_iter();
        let labelled = rows.filter_map(|(level, label)| Some((level.speed, label?)));
        Self {
            by_speed: labelled.collect(),
        }
    }
}

/// The labels of all cost functions of a problem.
#[derive(Debug, Default)]
pub(super) struct Labels {
    /// By [`CostId`], up to the last that has a label.
    tables: Vec<TableLabels>,
}

impl Labels {
    /// Costs must come in the order of their ids.
    pub(super) fn push(&mut self, cost: CostId, table: TableLabels) {
        if !table.by_speed.is_empty() {
            self.tables.resize_with(cost.0, TableLabels::default);
            self.tables.push(table);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    pub(super) fn get(&self, cost: CostId, speed: f64) -> Option<&str> {
        let table = &self.tables.get(cost.0)?.by_speed;
        let found = table.binary_search_by(|(listed, _)| listed.total_cmp(&speed));
        Some(&table[found.ok()?].1)
    }
}
