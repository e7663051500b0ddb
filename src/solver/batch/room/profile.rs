//! Spare machines and spare power as a step function of time.
//!
//! The points of the function lie in long flat arrays, which are quick to scan. The arrays are the
//! leaves of a B-tree, so taking a long block or looking for room passes over whole subtrees. A node
//! works out the least and the most below it only when asked, since most changes are undone first.

use std::cell::Cell;
use std::hint::select_unpredictable;
use std::ops::ControlFlow;

use super::load::{Load, greater};
use crate::solver::batch::model::supply::Capacity;

/// The most points in a leaf. Most windows then lie in one or two, and a new point shifts few bytes.
const MOST_POINTS: usize = 128;
const MOST_CHILDREN: usize = 24;

/// Having found one gap, a search gives up after this many points, so that a window with very many
/// other jobs in it costs no more than one with these.
const MOST_SCANNED: usize = 2048;

pub struct Profile(Node);

struct Node {
    start: f64,
    /// Added to all below.
    shift: Load,
    /// The least and the most below, without `shift`; `None` after a change.
    extremes: Cell<Option<(Load, Load)>>,
    below: Below,
}

enum Below {
    Points(Vec<Point>),
    Nodes(Vec<Node>),
}

/// What is spare from `start` until the next point.
#[derive(Clone, Copy)]
struct Point {
    start: f64,
    power: f64,
    machines: i32,
    /// The blocks that begin or end here. At none the point goes, unless it is a leaf's first.
    uses: i32,
}

/// `load` is added from `start` to `end`, and `uses` to the points at both.
#[derive(Clone, Copy)]
struct Change {
    start: f64,
    end: f64,
    load: Load,
    uses: i32,
}

impl Profile {
    /// `offers` must not be empty. The first is taken to hold since ever.
    pub fn new(offers: &[Capacity]) -> Self {
        let points = offers.iter().map(|offer| Point {
            start: offer.start,
            power: offer.allowance(),
            machines: offer.machines as i32,
            uses: 1,
        });
        let mut points: Vec<Point> = points.collect();
        points[0].start = f64::NEG_INFINITY;
        let mut nodes = Vec::new();
        for leaf in points.chunks(MOST_POINTS / 2) {
            nodes.push(Node::new(Below::Points(leaf.to_vec())));
        }
        while nodes.len() > 1 {
            let mut rest = std::mem::take(&mut nodes).into_iter().peekable();
            while rest.peek().is_some() {
                let children = rest.by_ref().take(MOST_CHILDREN / 2).collect();
                nodes.push(Node::new(Below::Nodes(children)));
            }
        }
        Self(nodes.swap_remove(0))
    }

    pub fn take(&mut self, start: f64, end: f64, load: Load) {
        self.change(start, end, -load, 1);
    }

    /// Undoes a [`Self::take`].
    pub fn give_back(&mut self, start: f64, end: f64, load: Load) {
        self.change(start, end, load, -1);
    }

    fn change(&mut self, start: f64, end: f64, load: Load, uses: i32) {
        let change = Change {
            start,
            end,
            load,
            uses,
        };
        self.0.change(f64::INFINITY, &change);
        if let Some(later) = self.0.split() {
            let earlier = std::mem::replace(&mut self.0, Node::new(Below::Nodes(Vec::new())));
            self.0 = Node::new(Below::Nodes(vec![earlier, later]));
        }
    }

    /// Cuts the time from `start` to `end` into pieces, and calls `visit` with the start of each
    /// and the least that is spare in it. A piece holds several steps only if `is_alike` says so
    /// of their least and their most.
    #[inline]
    pub fn walk(
        &self,
        (start, end): (f64, f64),
        is_alike: impl Fn(Load, Load) -> bool,
        mut visit: impl FnMut(f64, Load) -> ControlFlow<()>,
    ) {
        self.scan((start, end), is_alike, |points, shift| {
            visit(start.max(points[0].start), points[0].spare() + shift)?;
            for point in points[1..].iter().take_while(|point| point.start < end) {
                visit(point.start, point.spare() + shift)?;
            }
            ControlFlow::Continue(())
        });
    }

    /// As [`Self::walk`], but `visit` gets many pieces at once, and a load to add to each. The
    /// first piece may begin before `start`, and the last ones may lie beyond `end`.
    #[inline]
    fn scan(
        &self,
        times: (f64, f64),
        is_alike: impl Fn(Load, Load) -> bool,
        mut visit: impl FnMut(&[Point], Load) -> ControlFlow<()>,
    ) {
        let (own_end, above) = (f64::INFINITY, Load::default());
        _ = self.0.scan(own_end, above, times, &is_alike, &mut visit);
    }

    /// The least that is spare at any moment from `start` to `end`.
    pub fn least(&self, start: f64, end: f64) -> Load {
        let mut least = Load::ALL;
        let note = |points: &[Point], shift| {
            let mut lowest = points[0].spare();
            for point in points[1..].iter().take_while(|point| point.start < end) {
                lowest = lowest.min(point.spare());
            }
            least = least.min(lowest + shift);
            ControlFlow::Continue(())
        };
        self.scan((start, end), |_, _| true, note);
        least
    }

    /// The machine time that `need` lacks from `start` to `end`, and how many points that took to
    /// read. A lack of power counts as the machines that would draw it. Stops once past `enough`.
    pub fn shortage(&self, (start, end): (f64, f64), need: Load, enough: f64) -> (f64, usize) {
        let machines_per_watt = f64::from(need.machines) / need.power.max(0.0);
        // The shortage before `since`, and the machines that are lacking from then on.
        let (mut state, mut scanned) = ((0.0, start, 0.0), 0);
        let is_alike = |least: Load, _| least.covers(need);
        self.scan((start, end), is_alike, |points, shift| {
            let (mut shortage, mut since, mut lacking) = state;
            let mut count = 0;
            for point in points {
                if point.start >= end || shortage > enough {
                    break;
                }
                let (time, spare) = (greater(point.start, start), point.spare() + shift);
                shortage += lacking * (time - since);
                let machines = f64::from((need.machines - spare.machines).max(0));
                lacking = greater((need.power - spare.power) * machines_per_watt, machines);
                since = time;
                count += 1;
            }
            state = (shortage, since, lacking);
            scanned += count;
            match shortage > enough {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        let (shortage, since, lacking) = state;
        (shortage + lacking * (end - since), scanned)
    }

    /// The first moment from `start` to `end` at which less than `need` is spare, and what is.
    pub fn first_short(&self, start: f64, end: f64, need: Load) -> Option<(f64, Load)> {
        let mut found = None;
        let look = |time, spare: Load| {
            if spare.covers(need) {
                return ControlFlow::Continue(());
            }
            found = Some((time, spare));
            ControlFlow::Break(())
        };
        self.walk((start, end), |least, _| least.covers(need), look);
        found
    }

    /// Calls `visit` with the start and end of each gap: a longest time from `start` to `end` in
    /// which `need` is spare. Skips those under `shortest`, and returns how many points it read.
    #[inline]
    pub fn gaps(
        &self,
        (start, end): (f64, f64),
        need: Load,
        shortest: f64,
        mut visit: impl FnMut(f64, f64) -> ControlFlow<()>,
    ) -> usize {
        // Whether there is a gap just before the next point, and since when.
        let mut gap = (true, start);
        let (mut scanned, mut has_found, mut is_over) = (0, false, false);
        let is_alike = |least: Load, most: Load| least.covers(need) || !most.covers(need);
        self.scan((start, end), is_alike, |points, shift| {
            // Gaps open and close too often for a branch to be predicted, so only a long one takes
            // a branch. The time is kept as bits, which the processor can select without one.
            let (mut is_open, mut since, mut count) = (gap.0, gap.1.to_bits(), 0);
            for point in points.iter().take_while(|point| point.start < end) {
                let is_free = (point.spare() + shift).covers(need);
                since = select_unpredictable(is_open, since, point.start.to_bits());
                let is_long = point.start - f64::from_bits(since) > shortest;
                if is_long & !is_free {
                    has_found = true;
                    is_over = visit(f64::from_bits(since), point.start).is_break();
                    if is_over {
                        break;
                    }
                }
                is_open = is_free;
                count += 1;
            }
            gap = (is_open, f64::from_bits(since));
            scanned += count;
            is_over |= has_found && !is_open && scanned > MOST_SCANNED;
            match is_over {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        let (is_open, since) = gap;
        if !is_over && is_open && end - since > shortest {
            _ = visit(since, end);
        }
        scanned
    }
}

impl Node {
    fn new(below: Below) -> Self {
        let start = match &below {
            Below::Points(points) => points.first().map(|point| point.start),
            Below::Nodes(nodes) => nodes.first().map(|node| node.start),
        };
        Self {
            start: start.unwrap_or_default(),
            shift: Load::default(),
            extremes: Cell::new(None),
            below,
        }
    }

    /// The least and the most that is spare below this node, with its own shift.
    fn extremes(&self) -> (Load, Load) {
        let (least, most) = self.extremes.get().unwrap_or_else(|| {
            let (mut least, mut most) = (Load::ALL, -Load::ALL);
            match &self.below {
                Below::Points(points) => {
                    for point in points {
                        (least, most) = (least.min(point.spare()), most.max(point.spare()));
                    }
                }
                Below::Nodes(nodes) => {
                    for (low, high) in nodes.iter().map(Node::extremes) {
                        (least, most) = (least.min(low), most.max(high));
                    }
                }
            }
            self.extremes.set(Some((least, most)));
            (least, most)
        });
        (least + self.shift, most + self.shift)
    }

    /// The node lasts until `own_end`.
    fn change(&mut self, own_end: f64, change: &Change) {
        self.extremes.set(None);
        let nodes = match &mut self.below {
            Below::Points(points) => return change_points(points, own_end, change),
            Below::Nodes(nodes) => nodes,
        };
        let mut index = nodes[1..].partition_point(|node| node.start <= change.start);
        while nodes.get(index).is_some_and(|node| node.start < change.end) {
            let end = nodes.get(index + 1).map_or(own_end, |next| next.start);
            let node = &mut nodes[index];
            index += 1;
            if change.start <= node.start && end <= change.end {
                node.shift = node.shift + change.load;
                continue;
            }
            node.change(end, change);
            if let Some(later) = node.split() {
                nodes.insert(index, later);
                index += 1;
            }
        }
    }

    /// Gives up its later half if it has grown too large.
    #[inline]
    fn split(&mut self) -> Option<Self> {
        let later = match &mut self.below {
            Below::Points(points) if points.len() > MOST_POINTS => {
                Below::Points(points.split_off(MOST_POINTS / 2))
            }
            Below::Nodes(nodes) if nodes.len() > MOST_CHILDREN => {
                Below::Nodes(nodes.split_off(MOST_CHILDREN / 2))
            }
            _ => return None,
        };
        Some(Self {
            shift: self.shift,
            ..Self::new(later)
        })
    }

    /// The node lasts until `own_end`, and `above` is the sum of its ancestors' shifts.
    fn scan(
        &self,
        own_end: f64,
        above: Load,
        (start, end): (f64, f64),
        is_alike: &impl Fn(Load, Load) -> bool,
        visit: &mut impl FnMut(&[Point], Load) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if start <= self.start && own_end <= end {
            let (least, most) = self.extremes();
            if is_alike(least + above, most + above) {
                let whole = Point {
                    start: self.start,
                    power: least.power,
                    machines: least.machines,
                    uses: 0,
                };
                return visit(&[whole], above);
            }
        }
        let shift = above + self.shift;
        match &self.below {
            Below::Points(points) => visit(&points[point_at(points, start)..], shift),
            Below::Nodes(nodes) => {
                let mut index = nodes[1..].partition_point(|node| node.start <= start);
                while let Some(node) = nodes.get(index).filter(|node| node.start < end) {
                    index += 1;
                    let until = nodes.get(index).map_or(own_end, |next| next.start);
                    node.scan(until, shift, (start, end), is_alike, visit)?;
                }
                ControlFlow::Continue(())
            }
        }
    }
}

/// The point that holds at `time`, or the first if that is later.
#[inline]
fn point_at(points: &[Point], time: f64) -> usize {
    if time <= points[0].start {
        return 0;
    }
    points[1..].partition_point(|point| point.start <= time)
}

/// Applies a change to a leaf that lasts until `own_end`.
#[inline]
fn change_points(points: &mut Vec<Point>, own_end: f64, change: &Change) {
    let mut first = point_at(points, change.start);
    let mut unchanged = points[first];
    if unchanged.start < change.start {
        first += 1;
        points.insert(first, unchanged.unused_at(change.start));
    }
    let mut last = first;
    while let Some(point) = points
        .get_mut(last)
        .filter(|point| point.start < change.end)
    {
        unchanged = *point;
        point.machines += change.load.machines;
        point.power += change.load.power;
        last += 1;
    }
    if change.end < own_end {
        if points.get(last).is_none_or(|next| next.start > change.end) {
            points.insert(last, unchanged.unused_at(change.end));
        }
        count_use(points, last, change.uses);
    }
    count_use(points, first, change.uses);
}

/// A leaf's first point stays whatever its count, which may then wrap.
#[inline]
fn count_use(points: &mut Vec<Point>, index: usize, uses: i32) {
    points[index].uses = points[index].uses.wrapping_add(uses);
    if index > 0 && points[index].uses == 0 {
        points.remove(index);
    }
}

impl Point {
    #[inline]
    fn spare(&self) -> Load {
        Load::new(self.machines, self.power)
    }

    #[inline]
    fn unused_at(self, start: f64) -> Self {
        Self {
            start,
            uses: 0,
            ..self
        }
    }
}
