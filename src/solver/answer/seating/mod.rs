//! Gives each span its machines, in one pass through time.
//!
//! The spans never need more machines than are up, so free ones can always be found. A job keeps
//! its machines while it runs, goes back to those it left if they are free, and others take such
//! machines last. All of this works on ranges of machines: only writing segments takes time for
//! each machine of a wide job.
//!
//! Two things change which free machines a job gets: the [`bookings`] that hints make, and with
//! sleep, how long each machine has been [`resting`].

mod bookings;
mod cluster;
mod holders;
mod pools;
mod record;
mod resting;
mod stacks;

use crate::schedule::Span;
use crate::solver::restate::outages;
use crate::support::{Meter, from_sort_key, parallel, sort_key};
use crate::{Error, Limit, Options, Problem};
use bookings::Bookings;
use cluster::Cluster;
pub use pools::Pools;
use pools::is_followed;
pub use record::Seating;

/// The spans that a job has in one pool must be neighbours in `spans`, in time order, disjoint and
/// not empty. Of spans that begin together, the earlier in the list chooses its machines first.
pub fn seat(
    problem: &Problem,
    spans: &[Span],
    pools: &Pools,
    options: &Options,
) -> Result<Seating, Error> {
    if options.preemption || problem.hint_machines.is_empty() {
        return Ok(pass(problem, spans, pools, None, options)?.0);
    }
    // Neither way of seating the other jobs always leaves every booking, so both may get a try.
    let attempt = |packs_tightly| {
        let bookings = Bookings::new(problem, spans, packs_tightly);
        pass(problem, spans, pools, Some(&bookings), options)
    };
    let (first, broken) = attempt(problem.sleep.is_none())?;
    if broken == 0 {
        return Ok(first);
    }
    let (second, still_broken) = attempt(problem.sleep.is_some())?;
    Ok(if still_broken < broken { second } else { first })
}

/// Also returns how many booked machines their jobs did not get.
fn pass(
    problem: &Problem,
    spans: &[Span],
    pools: &Pools,
    bookings: Option<&Bookings>,
    options: &Options,
) -> Result<(Seating, usize), Error> {
    let (mut cluster, (starts, stops)) = parallel::join(
        spans.len(),
        || Cluster::new(problem, spans, pools, bookings, options),
        || moments(spans, pools),
    );
    let (mut starts, mut stops) = (starts.into_iter().peekable(), stops.into_iter().peekable());
    let mut switches = outages::switches(problem).into_iter().peekable();

    let (first_release, last_deadline) = problem.horizon();
    let mut meter = Meter::new(&options.stop);
    let mut previous = f64::NEG_INFINITY;
    loop {
        let next = [
            starts.peek().map(|next| next.0),
            stops.peek().map(|next| next.0),
            switches.peek().map(|next| next.at),
        ];
        let key = next.into_iter().flatten().min();
        let now = key.map_or(f64::INFINITY, from_sort_key);
        if previous.max(first_release) < now.min(last_deadline) {
            cluster.record.note_power();
        }
        let Some(key) = key else {
            return Ok(cluster.finish());
        };
        (previous, cluster.now) = (now, now);
        while let Some((_, span)) = stops.next_if(|next| next.0 == key) {
            cluster.stop(span);
        }
        while let Some(switch) = switches.next_if(|next| next.at == key) {
            cluster.switch(&switch);
        }
        while let Some((_, span)) = starts.next_if(|next| next.0 == key) {
            cluster.start(span);
        }
        cluster.fill_up()?;
        meter.spend(1 + cluster.take_steps())?;
        check_segments(cluster.record.written, options)?;
    }
}

/// A moment as its [`sort_key`], and the span that it belongs to.
type Moment = (u64, u32);

/// In time order: the start of every span, and the end of each that no other takes over from.
fn moments(spans: &[Span], pools: &Pools) -> (Vec<Moment>, Vec<Moment>) {
    let stops = || {
        let mut stops = Vec::with_capacity(spans.len());
        for (index, span) in spans.iter().enumerate() {
            if !is_followed(spans, pools, index) || spans[index + 1].start > span.end {
                stops.push((sort_key(span.end), index as u32));
            }
        }
        parallel::sort_by_key(&mut stops, |&(key, _)| key);
        stops
    };
    let starts = || parallel::order_by(spans.iter().map(|span| span.start));
    parallel::join(spans.len(), starts, stops)
}

/// Segments that are not written take no memory, and have no limit.
pub fn check_segments(written: usize, options: &Options) -> Result<(), Error> {
    if written > options.max_segments {
        let (limit, allowed) = (Limit::Segments, options.max_segments);
        return Err(Error::TooLarge { limit, allowed });
    }
    Ok(())
}
