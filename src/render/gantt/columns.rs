//! Averages over equal slices of the time axis.

use super::time_axis::TimeAxis;

/// A sum of steps, each added in constant time however many columns it covers.
#[derive(Clone)]
pub(super) struct Columns<'a> {
    time: &'a TimeAxis<'a>,
    /// What the steps that cover whole columns add from each column to the next.
    changes: Vec<f64>,
    /// What steps add to the columns that they begin or end in. As a difference of two changes, a
    /// brief step would be lost to rounding.
    parts: Vec<f64>,
}

impl<'a> Columns<'a> {
    pub fn new(time: &'a TimeAxis, count: usize) -> Self {
        Self {
            time,
            changes: vec![0.0; count],
            parts: vec![0.0; count],
        }
    }

    /// Raises the sum by `height` from `start` to `end`.
    pub fn add(&mut self, start: f64, end: f64, height: f64) {
        let count = self.parts.len();
        let [start, end] = [start, end].map(|time| self.time.fraction(time) * count as f64);
        if start >= end {
            return;
        }
        let [first, last] = [start, end].map(|position| (position as usize).min(count - 1));
        if first == last {
            self.parts[first] += height * (end - start);
            return;
        }
        self.parts[first] += height * ((first + 1) as f64 - start);
        self.parts[last] += height * (end - last as f64);
        if first + 1 < last {
            self.changes[first + 1] += height;
            self.changes[last] -= height;
        }
    }

    /// The mean of the sum in each column.
    pub fn means(&self) -> impl Iterator<Item = f64> {
        let columns = self.changes.iter().zip(&self.parts);
        columns.scan(0.0, |whole, (change, part)| {
            *whole += change;
            Some(*whole + part)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_shared_between_the_columns_they_touch() {
        let units = Default::default();
        let time = TimeAxis::new((10.0, 18.0), &units);
        let mut columns = Columns::new(&time, 4);
        columns.add(11.0, 18.0, 2.0);
        columns.add(14.5, 15.0, 8.0);
        assert_eq!(columns.means().collect::<Vec<_>>(), [1.0, 2.0, 4.0, 2.0]);
    }

    #[test]
    fn a_brief_step_keeps_its_area_on_a_long_axis() {
        let (units, length) = (Default::default(), 2_f64.powi(70));
        let time = TimeAxis::new((0.0, 2.0 * length), &units);
        let mut columns = Columns::new(&time, 2);
        columns.add(1.0, 4.0, length);
        assert_eq!(columns.means().collect::<Vec<_>>(), [3.0, 0.0]);
    }
}
