/// An array that finds the next value above a bar in logarithmic time.
#[derive(Clone)]
pub struct MaxTree {
    /// A complete binary tree: node `i` has children `2i` and `2i + 1`, the values are the leaves.
    nodes: Vec<i64>,
    leaves: usize,
}

impl MaxTree {
    /// Below every bar.
    pub const ABSENT: i64 = i64::MIN;

    pub fn new(values: impl ExactSizeIterator<Item = i64>) -> Self {
        let leaves = values.len().next_power_of_two();
        let mut nodes = Vec::with_capacity(2 * leaves);
        nodes.resize(leaves, Self::ABSENT);
        nodes.extend(values);
        nodes.resize(2 * leaves, Self::ABSENT);
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].max(nodes[2 * node + 1]);
        }
        Self { nodes, leaves }
    }

    pub fn set(&mut self, index: usize, value: i64) {
        let mut node = self.leaves + index;
        let mut highest = value;
        while node > 0 && self.nodes[node] != highest {
            self.nodes[node] = highest;
            highest = highest.max(self.nodes[node ^ 1]);
            node /= 2;
        }
    }

    /// The first index from `from` on whose value exceeds `bar`.
    pub fn next_above(&self, from: usize, bar: i64) -> Option<usize> {
        if from >= self.leaves {
            return None;
        }
        let mut node = self.leaves + from;
        while self.nodes[node] <= bar {
            // On to the largest subtree that begins where this one ends.
            node += 1;
            node >>= node.trailing_zeros();
            if node == 1 {
                return None;
            }
        }
        while node < self.leaves {
            node = 2 * node + usize::from(self.nodes[2 * node] <= bar);
        }
        Some(node - self.leaves)
    }
}
