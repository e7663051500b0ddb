//! The cells of time on which shadow prices are set.
//!
//! Prices, caps and outages give edges of their own. More are added only where the open jobs could
//! ask for more than there is, so their number follows the jobs and not the horizon.

use std::ops::Range;

use crate::solver::batch::model::Site;
use crate::solver::batch::model::gang::Gang;
use crate::solver::batch::model::rates::Rates;
use crate::support::{parallel, sort_key};

/// The edges that may be added, and the pairs of a gang and such an edge in its window: so many
/// for each gang, of at least [`FEW_GANGS`].
const EDGES_PER_GANG: f64 = 2.0;
const PAIRS_PER_GANG: f64 = 48.0;
const FEW_GANGS: usize = 64;

/// Finer cells prove hardly more, since a block pays for the mean of those that it covers.
const CELLS_PER_BLOCK: f64 = 12.0;

/// A stretch of time with one supply and one price of each kind.
#[derive(Debug, Clone, Copy)]
pub struct GridCell {
    pub start: f64,
    pub end: f64,
    /// c, of energy.
    pub price: f64,
    pub machines: f64,
    /// Infinite where there is no cap.
    pub headroom: f64,
}

/// λ and ν of one cell, or anything else that there is one of for machines and one for power.
pub type Pair = [f64; 2];

/// Cells in time order, from the first release to the last deadline.
pub struct ShadowGrid(pub Vec<GridCell>);

impl ShadowGrid {
    pub fn new(gangs: &[Gang], site: &Site) -> Self {
        let windows = gangs.iter().map(|gang| (gang.release, gang.deadline));
        let Some((first, last)) = windows.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return Self(Vec::new());
        };
        let tariff = site.rates.cells().within(first, last);
        let mut edges: Vec<f64> = tariff.0.iter().map(|cell| cell.end).collect();
        let offers = site.supply.within(first, last);
        edges.extend(offers.iter().map(|offer| offer.start));
        let contended = contended(gangs, site);
        let step = step(gangs, &contended);
        // Prices jump where the window of a job that takes much of a cell opens or closes.
        let size = f64::from(site.supply.0[0].machines);
        let is_large = |gang: &&Gang| gangs.len() <= FEW_GANGS || gang.area() > step * size;
        let large = gangs
            .iter()
            .filter(is_large)
            .take(FEW_GANGS.max(gangs.len() / 8));
        edges.extend(large.flat_map(|gang| [gang.release, gang.deadline]));
        edges.retain(|&edge| first < edge && edge < last);
        edges.extend([first, last]);
        edges.sort_by_key(|&edge| sort_key(edge));
        edges.dedup();
        subdivide(&mut edges, &contended, step);

        let cells = edges.array_windows().map(|&[start, end]| {
            let offer = site.supply.within(start, start)[0];
            GridCell {
                start,
                end,
                price: tariff.within(start, start).0[0].energy,
                machines: f64::from(offer.machines),
                headroom: offer.headroom,
            }
        });
        Self(cells.collect())
    }

    /// The cells that meet the time from `start` to a later `end`, among those in `within`.
    pub fn meeting(&self, start: f64, end: f64, within: Range<usize>) -> Range<usize> {
        let cells = &self.0[within.clone()];
        let first = cells.partition_point(|cell| cell.end <= start);
        let count = cells[first..].partition_point(|cell| cell.start < end);
        within.start + first..within.start + first + count
    }

    pub fn window(&self, gang: &Gang) -> Range<usize> {
        self.meeting(gang.release, gang.deadline, 0..self.0.len())
    }

    /// The true prices plus `shadows`.
    pub fn rates(&self, shadows: impl Iterator<Item = Pair>) -> Rates {
        let steps = self.0.iter().zip(shadows);
        Rates::new(steps.map(|(cell, [machine, power])| (cell.end, cell.price + power, machine)))
    }
}

/// Start, end and number of open gangs of the times at which they might not all fit, in order.
fn contended(gangs: &[Gang], site: &Site) -> Vec<(f64, f64, f64)> {
    let ends = gangs.iter().flat_map(|gang| [gang.release, gang.deadline]);
    let times: Vec<f64> = ends.collect();
    let order = parallel::order_by(times.iter().copied());
    let (mut open, mut width, mut found) = (0.0, 0.0, Vec::new());
    for &[(_, now), (_, next)] in order.array_windows() {
        // Even indices are releases, and odd ones deadlines.
        let gang = &gangs[now as usize / 2];
        let sign = if now % 2 == 0 { 1.0 } else { -1.0 };
        (open, width) = (open + sign, width + sign * f64::from(gang.width));
        let (start, end) = (times[now as usize], times[next as usize]);
        let mut offers = site.supply.within(start, end).iter();
        let is_scarce =
            offers.any(|offer| f64::from(offer.machines) < width || offer.cap.is_finite());
        if start < end && open > 0.0 && is_scarce {
            found.push((start, end, open));
        }
    }
    found
}

/// The length of a cell: a small part of the blocks that take most of the machine time, or as much
/// more as keeps the grid in proportion to the gangs.
fn step(gangs: &[Gang], contended: &[(f64, f64, f64)]) -> f64 {
    let area: f64 = gangs.iter().map(|gang| gang.area()).sum();
    let logarithms = gangs
        .iter()
        .map(|gang| gang.area() / area * gang.hurried.duration.ln());
    let wanted = logarithms.sum::<f64>().exp() / CELLS_PER_BLOCK;
    let (mut length, mut pairs) = (0.0, 0.0);
    for (start, end, open) in contended {
        length += end - start;
        pairs += (end - start) * open;
    }
    let count = gangs.len().max(FEW_GANGS) as f64;
    wanted
        .max(length / (EDGES_PER_GANG * count))
        .max(pairs / (PAIRS_PER_GANG * count))
}

/// Adds an edge after each `step` of contended time, unless one is near.
fn subdivide(edges: &mut Vec<f64>, contended: &[(f64, f64, f64)], step: f64) {
    let (mut added, mut previous) = (Vec::new(), f64::NEG_INFINITY);
    let mut due = 0.0;
    for &(start, end, _) in contended {
        let mut time = start + due;
        while time < end && time + step > time {
            let next = edges.partition_point(|&edge| edge < time);
            let is_clear = |edge: &f64| (edge - time).abs() > 0.6 * step;
            if time > previous && edges[next.saturating_sub(1)..].iter().take(2).all(is_clear) {
                added.push(time);
            }
            (previous, time) = (time, time + step);
        }
        due = (time - end).max(0.0);
    }
    edges.extend(added);
    edges.sort_by_key(|&edge| sort_key(edge));
}
