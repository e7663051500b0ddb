//! A sum of amounts that each hold for a stretch of time, such as machines in use or power drawn.

use super::{Sum, sort_key};

/// For stretches given as `(start, end, amount)`: each moment at which one starts or ends,
/// ascending, with the total from then on.
pub fn load_over_time(stretches: impl IntoIterator<Item = (f64, f64, f64)>) -> Vec<(f64, f64)> {
    let mut changes = Vec::new();
    for (start, end, amount) in stretches {
        changes.extend([(start, amount), (end, -amount)]);
    }
    changes.sort_by_key(|&(time, _)| sort_key(time));
    let (mut load, mut total) = (Vec::new(), Sum::default());
    for together in changes.chunk_by(|a, b| a.0 == b.0) {
        for &(_, change) in together {
            total.add(change);
        }
        load.push((together[0].0, total.value()));
    }
    load
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stretch_that_ends_as_another_starts_does_not_overlap_it() {
        let load = load_over_time([(2.0, 5.0, 3.0), (0.0, 2.0, 4.0), (1.0, 3.0, 1.0)]);
        assert_eq!(
            load,
            [(0.0, 4.0), (1.0, 5.0), (2.0, 4.0), (3.0, 3.0), (5.0, 0.0)]
        );
    }
}
