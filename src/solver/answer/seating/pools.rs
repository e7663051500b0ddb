//! Which machines a span may take.

use std::ops::Range;

use crate::schedule::Span;

/// Holds each span to a set of machines. By default any span may take any machine.
#[derive(Default)]
pub struct Pools {
    /// By pool, its machines, ascending.
    pub machines: Vec<Vec<Range<u32>>>,
    /// By span, its pool.
    pub of_span: Vec<u32>,
}

/// Whether the job of a span has a later one in the same pool.
pub fn is_followed(spans: &[Span], pools: &Pools, span: usize) -> bool {
    spans.get(span + 1).is_some_and(|next| {
        next.job == spans[span].job && pools.of_span.get(span) == pools.of_span.get(span + 1)
    })
}
