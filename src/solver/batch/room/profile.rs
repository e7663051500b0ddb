//! Spare machines and spare power as a step function of time.
//!
//! A B-tree in which each node knows the least and the most below it, so that taking a block and
//! looking for room both pass over whole subtrees: neither costs more for a longer block.

use std::ops::ControlFlow;

use super::load::Load;
use crate::solver::batch::model::supply::Capacity;

/// The most points in a leaf, and children in any other node.
const FAN_OUT: usize = 24;

pub struct Profile(Node);

struct Node {
    start: f64,
    /// Added to all below.
    shift: Load,
    /// Of all below, without `shift`.
    least: Load,
    most: Load,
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
        let leaves = points.chunks(FAN_OUT / 2);
        let mut nodes: Vec<Node> =
            (leaves.map(|leaf| Node::new(Below::Points(leaf.to_vec())))).collect();
        while nodes.len() > 1 {
            let mut rest = nodes.into_iter().peekable();
            nodes = Vec::new();
            while rest.peek().is_some() {
                let children = rest.by_ref().take(FAN_OUT / 2).collect();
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
        if let Some(later) = self.0.change(f64::INFINITY, &change) {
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
        let everything = (f64::INFINITY, Load::default());
        _ = self.0.walk(everything, (start, end), &is_alike, &mut visit);
    }

    /// The least that is spare at any moment from `start` to `end`.
    pub fn least(&self, start: f64, end: f64) -> Load {
        let mut least = Load::ALL;
        let note = |_, spare| {
            least = least.min(spare);
            ControlFlow::Continue(())
        };
        self.walk((start, end), |_, _| true, note);
        least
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
}

impl Node {
    fn new(below: Below) -> Self {
        let start = match &below {
            Below::Points(points) => points.first().map(|point| point.start),
            Below::Nodes(nodes) => nodes.first().map(|node| node.start),
        };
        let mut node = Self {
            start: start.unwrap_or_default(),
            shift: Load::default(),
            least: Load::ALL,
            most: Load::ALL,
            below,
        };
        node.sum_up();
        node
    }

    fn sum_up(&mut self) {
        let (mut least, mut most) = (Load::ALL, -Load::ALL);
        match &self.below {
            Below::Points(points) => (points.iter().map(Point::spare))
                .for_each(|spare| (least, most) = (least.min(spare), most.max(spare))),
            Below::Nodes(nodes) => nodes.iter().for_each(|node| {
                least = least.min(node.least + node.shift);
                most = most.max(node.most + node.shift);
            }),
        }
        (self.least, self.most) = (least, most);
    }

    /// The node lasts until `own_end`. Returns its later half if it has grown too large.
    fn change(&mut self, own_end: f64, change: &Change) -> Option<Self> {
        let later = match &mut self.below {
            Below::Points(points) => {
                change_points(points, own_end, change);
                (points.len() > FAN_OUT).then(|| Below::Points(points.split_off(FAN_OUT / 2)))
            }
            Below::Nodes(nodes) => {
                let mut index = nodes[1..].partition_point(|node| node.start <= change.start);
                while nodes.get(index).is_some_and(|node| node.start < change.end) {
                    let end = nodes.get(index + 1).map_or(own_end, |next| next.start);
                    let node = &mut nodes[index];
                    index += 1;
                    if change.start <= node.start && end <= change.end {
                        node.shift = node.shift + change.load;
                    } else if let Some(later) = node.change(end, change) {
                        nodes.insert(index, later);
                        index += 1;
                    }
                }
                (nodes.len() > FAN_OUT).then(|| Below::Nodes(nodes.split_off(FAN_OUT / 2)))
            }
        };
        self.sum_up();
        let shift = self.shift;
        later.map(|below| Self {
            shift,
            ..Self::new(below)
        })
    }

    fn walk(
        &self,
        (own_end, above): (f64, Load),
        (start, end): (f64, f64),
        is_alike: &impl Fn(Load, Load) -> bool,
        visit: &mut impl FnMut(f64, Load) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let shift = above + self.shift;
        if start <= self.start && own_end <= end && is_alike(self.least + shift, self.most + shift)
        {
            return visit(self.start, self.least + shift);
        }
        match &self.below {
            Below::Points(points) => {
                let first = points[1..].iter().take_while(|p| p.start <= start).count();
                visit(start.max(self.start), points[first].spare() + shift)?;
                let mut within = points[first + 1..].iter().take_while(|p| p.start < end);
                within.try_for_each(|point| visit(point.start, point.spare() + shift))
            }
            Below::Nodes(nodes) => {
                let mut index = nodes[1..].partition_point(|node| node.start <= start);
                while let Some(node) = nodes.get(index).filter(|node| node.start < end) {
                    index += 1;
                    let until = nodes.get(index).map_or(own_end, |next| next.start);
                    node.walk((until, shift), (start, end), is_alike, visit)?;
                }
                ControlFlow::Continue(())
            }
        }
    }
}

fn change_points(points: &mut Vec<Point>, own_end: f64, change: &Change) {
    let mut cut = |from: usize, start: f64| {
        let later = points[from + 1..].iter();
        let mut index = from + later.take_while(|point| point.start <= start).count();
        if points[index].start < start {
            let point = Point {
                start,
                uses: 0,
                ..points[index]
            };
            index += 1;
            points.insert(index, point);
        }
        points[index].uses = points[index].uses.wrapping_add(change.uses);
        index
    };
    let first = cut(0, change.start);
    let last = (change.end < own_end).then(|| cut(first, change.end));
    let last = last.unwrap_or(points.len());
    for point in &mut points[first..last] {
        point.machines += change.load.machines;
        point.power += change.load.power;
    }
    for index in [last, first] {
        if index > 0 && points.get(index).is_some_and(|point| point.uses == 0) {
            points.remove(index);
        }
    }
}

impl Point {
    fn spare(&self) -> Load {
        Load::new(self.machines, self.power)
    }
}
