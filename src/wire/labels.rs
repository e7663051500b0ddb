//! What the levels of tables are called.

use crate::CostId;
use crate::problem::Level;

/// The labels of one table.
#[derive(Debug, Default, Clone)]
pub(super) struct TableLabels {
    /// Each label with the position of its level, ascending.
    given: Box<[(usize, Box<str>)]>,
    /// By ascending speed, the position of the level that counts at that speed.
    by_speed: Box<[(f64, usize)]>,
}

impl TableLabels {
    /// `given` holds the labels with the positions of their levels, ascending.
    pub(super) fn new(levels: &[Level], given: Vec<(usize, Box<str>)>) -> Self {
        let mut table = Self {
            given: given.into(),
            ..Self::default()
        };
        if table.given.is_empty() {
            return table;
        }
        // Of levels that are equal in speed the cheapest counts, and of those the first with a label.
        let mut order: Vec<usize> = (0..levels.len()).collect();
        order.sort_by(|&a, &b| {
            (levels[a].speed.total_cmp(&levels[b].speed))
                .then(levels[a].power.total_cmp(&levels[b].power))
                .then_with(|| table.at(a).is_none().cmp(&table.at(b).is_none()))
        });
        order.dedup_by_key(|position| levels[*position].speed);
        table.by_speed = order
            .into_iter()
            .map(|position| (levels[position].speed, position))
            .collect();
        table
    }

    pub(super) fn at(&self, position: usize) -> Option<&str> {
        let found = self
            .given
            .binary_search_by_key(&position, |&(position, _)| position);
        Some(&self.given[found.ok()?].1)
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
        if !table.given.is_empty() {
            self.tables.resize_with(cost.0, TableLabels::default);
            self.tables.push(table);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    pub(super) fn get(&self, cost: CostId, speed: f64) -> Option<&str> {
        let table = self.tables.get(cost.0)?;
        let found = table
            .by_speed
            .binary_search_by(|(listed, _)| listed.total_cmp(&speed));
        table.at(table.by_speed[found.ok()?].1)
    }

    /// By the level's position in its table.
    pub(super) fn at(&self, cost: CostId, position: usize) -> Option<&str> {
        self.tables.get(cost.0)?.at(position)
    }
}
