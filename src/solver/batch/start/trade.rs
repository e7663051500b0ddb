//! Exchanges of machines between two pools that leave every block where it is.

use std::collections::VecDeque;

use crate::solver::batch::model::gang::Block;
use crate::solver::batch::model::pools::held;
use crate::solver::batch::room::occupancy::LOOK;
use crate::solver::batch::search::draft::Draft;

/// The flow between two pools. Its nodes are moments. To go forward from one to the next takes a
/// spare machine of the second pool, and to go back one of the first. A gang that leaves the first
/// pool for the second leads from its end to its start, and one that goes the other way forward.
pub struct Trade {
    times: Vec<f64>,
    /// By node, the arcs that leave it.
    arcs: Vec<Vec<Arc>>,
}

#[derive(Clone, Copy)]
struct Arc {
    to: usize,
    machines: i32,
    /// The gang that changes pools, and which of the two it leaves.
    change: Option<(usize, usize)>,
}

impl Trade {
    pub fn new(draft: &Draft, near: &[(usize, Block)], pools: [u32; 2]) -> Self {
        let members = near.iter().filter_map(|&(gang, block)| {
            let held = pools.map(|pool| {
                draft.plan()[gang]
                    .as_ref()
                    .map_or(0, |p| held(&p.shares, pool))
            });
            (held != [0, 0]).then_some((gang, block, held))
        });
        let members: Vec<_> = members.collect();
        let mut times: Vec<f64> = members
            .iter()
            .flat_map(|(_, b, _)| [b.start, b.end])
            .collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let node = |time: f64| times.partition_point(|&earlier| earlier < time);
        let mut arcs = vec![Vec::new(); times.len()];
        let mut add = |from: usize, to, machines, change| {
            arcs[from].extend((machines > 0).then_some(Arc {
                to,
                machines,
                change,
            }));
        };
        for (index, &[start, end]) in times.array_windows().enumerate() {
            let spare = pools.map(|pool| draft.occupancy.pools[pool as usize].least(start, end));
            add(index + 1, index, spare[0].machines, None);
            add(index, index + 1, spare[1].machines, None);
        }
        for (gang, Block { start, end, .. }, held) in members {
            add(node(end), node(start), held[0] as i32, Some((gang, 0)));
            add(node(start), node(end), held[1] as i32, Some((gang, 1)));
        }
        draft
            .occupancy
            .spend(2 * near.len() + 4 * LOOK * times.len());
        Self { times, arcs }
    }

    /// Changes of pool that take machines off the first pool at `time` and overdraw neither
    /// anywhere, and how many machines they can move.
    pub fn cycle(&self, time: f64) -> Option<(Vec<(usize, usize)>, i32)> {
        let source = self.times.partition_point(|&earlier| earlier <= time);
        let sink = source.checked_sub(1)?;
        let closing = self.arcs[sink]
            .iter()
            .find(|arc| arc.to == source && arc.change.is_none())?;
        let mut reached_by: Vec<Option<(usize, Arc)>> = vec![None; self.times.len()];
        let mut queue = VecDeque::from([source]);
        while let Some(node) = queue.pop_front().filter(|_| reached_by[sink].is_none()) {
            for &arc in &self.arcs[node] {
                if arc.to != source && reached_by[arc.to].is_none() {
                    reached_by[arc.to] = Some((node, arc));
                    queue.push_back(arc.to);
                }
            }
        }
        let path = std::iter::successors(reached_by[sink], |&(node, _)| reached_by[node]);
        let machines = path.clone().map(|(_, arc)| arc.machines).min()?;
        Some((
            path.filter_map(|(_, arc)| arc.change).collect(),
            machines.min(closing.machines),
        ))
    }
}
