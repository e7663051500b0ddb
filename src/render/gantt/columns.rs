//! Averages over equal slices of the time axis.

use super::time_axis::TimeAxis;

/// A sum of steps, each added in constant time however many columns it covers.
#[derive(Clone)]
pub(super) struct Columns<'a> {
    time: &'a TimeAxis<'a>,
    /// How the mean changes from each column to the next, with two spare for steps at the end.
    changes: Vec<f64>,
}

impl<'a> Columns<'a> {
    pub fn new(time: &'a TimeAxis<'a>, count: usize) -> Self {
        Self {
            time,
            changes: vec![0.0; count + 2],
        }
    }

    /// Raises the sum by `height` from `start` to `end`.
    pub fn add(&mut self, start: f64, end: f64, height: f64) {
        if start >= end || !self.time.meets(start, end) {
            return;
        }
        for (time, change) in [(start, height), (end, -height)] {
            let position = self.time.fraction(time) * self.count() as f64;
            let column = position as usize;
            self.changes[column] += change * (1.0 - position.fract());
            self.changes[column + 1] += change * position.fract();
        }
    }

    /// The mean of the sum in each column.
    pub fn means(&self) -> impl Iterator<Item = f64> {
        self.changes[..self.count()]
            .iter()
            .scan(0.0, |mean, change| {
                *mean += change;
                Some(*mean)
            })
    }

    fn count(&self) -> usize {
        self.changes.len() - 2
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
}
