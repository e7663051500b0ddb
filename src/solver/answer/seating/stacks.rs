//! Many stacks of machine ranges in one allocation.

use std::ops::Range;

/// A stack within [`Stacks`].
#[derive(Clone, Copy, Default)]
pub struct Stack {
    top: u32,
    /// The machines in all its ranges.
    pub machines: u32,
}

#[derive(Default)]
pub struct Stacks {
    nodes: Vec<Node>,
    unused: Vec<u32>,
}

struct Node {
    machines: Range<u32>,
    below: u32,
}

impl Stacks {
    /// Joins `machines` to the top range if they follow it.
    pub fn push(&mut self, stack: &mut Stack, machines: Range<u32>) {
        let was_empty = stack.machines == 0;
        stack.machines += machines.end - machines.start;
        if !was_empty && self.nodes[stack.top as usize].machines.end == machines.start {
            self.nodes[stack.top as usize].machines.end = machines.end;
            return;
        }
        let below = stack.top;
        let node = Node { machines, below };
        if let Some(unused) = self.unused.pop() {
            (stack.top, self.nodes[unused as usize]) = (unused, node);
        } else {
            stack.top = self.nodes.len() as u32;
            self.nodes.push(node);
        }
    }

    /// Takes the last machines of the top range, `most` at most; `None` if that is none.
    pub fn pop(&mut self, stack: &mut Stack, most: u32) -> Option<Range<u32>> {
        if stack.machines.min(most) == 0 {
            return None;
        }
        let node = &mut self.nodes[stack.top as usize];
        let Range { start, end } = node.machines;
        let first = start.max(end.saturating_sub(most));
        node.machines.end = first;
        stack.machines -= end - first;
        if first == start {
            self.unused.push(stack.top);
            stack.top = node.below;
        }
        Some(first..end)
    }

    /// The ranges of a stack, top first.
    pub fn ranges(&self, mut stack: Stack) -> impl Iterator<Item = Range<u32>> {
        std::iter::from_fn(move || {
            let node = (stack.machines > 0).then(|| &self.nodes[stack.top as usize])?;
            stack.machines -= node.machines.end - node.machines.start;
            stack.top = node.below;
            Some(node.machines.clone())
        })
    }
}
