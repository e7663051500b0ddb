//! Holds a schedule to every rule, and works out its cost and its bound anew.

use slackwatt::{Schedule, Segment, Solver, Status};

use super::case::{Case, Gang};

/// Position of the job, start and speed.
pub type Block = (usize, f64, f64);

/// The energy, or with prices the bill.
pub fn objective(schedule: &Schedule) -> f64 {
    schedule.bill.unwrap_or(schedule.energy)
}

pub fn blocks(schedule: &Schedule) -> Vec<Block> {
    let segments = schedule.machines.iter().flatten();
    let mut blocks: Vec<Block> = segments.map(|s| (s.job, s.start, s.speed)).collect();
    blocks.sort_by_key(|block| block.0);
    blocks.dedup();
    blocks
}

pub fn schedule(case: &Case, schedule: &Schedule) {
    assert_eq!(schedule.solver, Solver::Batch);
    let mut seats: Vec<Vec<(usize, Segment)>> = vec![Vec::new(); case.gangs.len()];
    for (machine, segments) in schedule.machines.iter().enumerate() {
        assert!(
            segments.windows(2).all(|pair| pair[0].end <= pair[1].start),
            "overlap"
        );
        for &segment in segments {
            assert!(
                case.is_up(machine, segment.start, segment.end),
                "in an outage"
            );
            seats[segment.job].push((machine, segment));
        }
    }
    let mut ends = Vec::new();
    for (job, (gang, seats)) in case.gangs.iter().zip(&seats).enumerate() {
        let is_dropped = schedule
            .unscheduled
            .iter()
            .any(|dropped| dropped.job == job);
        assert_eq!(
            seats.len(),
            if is_dropped { 0 } else { gang.width },
            "job {job}"
        );
        if !is_dropped {
            check_block(gang, seats);
            ends.push(seats[0].1.end);
        }
    }
    let (cost, size) = cost_until(case, &blocks(schedule), &ends).expect("the caps hold");
    let tolerance = tolerance(case, size);
    assert!(
        (objective(schedule) - cost).abs() <= tolerance,
        "{cost} is the cost"
    );
    let saving = if size > 0.0 {
        cost - schedule.lower_bound
    } else {
        0.0
    };
    assert!((schedule.gap * size - saving).abs() <= 2.0 * tolerance);
    assert_eq!(schedule.status == Status::Optimal, schedule.gap <= 1e-9);
    assert!(schedule.jobs.iter().all(|job| job.time_price >= 0.0));
    if !schedule.shadow_prices.is_empty() {
        let proved = shadow_bound(case, schedule);
        let tolerance = tolerance + 1e-12 * proved.abs();
        assert!(
            proved <= schedule.lower_bound + tolerance,
            "{proved} is proved"
        );
        // The bound is the better of two, and shadow prices are given only if it is theirs.
        assert!(
            proved >= schedule.lower_bound - tolerance,
            "only {proved} is proved"
        );
    }
}

/// Far from zero, times are rounded to a coarser grid.
pub fn tolerance(case: &Case, size: f64) -> f64 {
    size * (1e-9 + 16.0 * f64::EPSILON * case.horizon().0.abs())
}

fn check_block(gang: &Gang, seats: &[(usize, Segment)]) {
    let Segment {
        start, end, speed, ..
    } = seats[0].1;
    assert!(
        seats.iter().all(|seat| seat.1 == seats[0].1),
        "not one block"
    );
    assert!(
        gang.release <= start && start < end && end <= gang.deadline,
        "outside its window"
    );
    let rounding = 1e-9 * (end - start) + 2.0 * f64::EPSILON * start.abs().max(end.abs());
    assert!(
        (end - start - gang.volume / speed).abs() <= rounding,
        "wrong work"
    );
    if let Some((kept_speed, machines)) = &gang.running {
        assert_eq!((start, speed), (gang.release, kept_speed.unwrap_or(speed)));
        let is_kept = |machine| seats.iter().any(|seat| seat.0 == machine);
        assert!(
            machines.iter().flatten().copied().all(is_kept),
            "moved to other machines"
        );
    }
}

/// What blocks cost, idle machines included, and what they would with all prices positive.
/// `None` if they pass a cap.
pub fn cost(case: &Case, blocks: &[Block]) -> Option<(f64, f64)> {
    let end = |&(job, start, speed): &Block| start + case.gangs[job].volume / speed;
    cost_until(case, blocks, &blocks.iter().map(end).collect::<Vec<_>>())
}

fn cost_until(case: &Case, blocks: &[Block], ends: &[f64]) -> Option<(f64, f64)> {
    let (mut cost, mut size) = (0.0, 0.0);
    let times = blocks
        .iter()
        .map(|block| block.1)
        .chain(ends.iter().copied());
    for (from, to) in case.pieces(times) {
        let mut draw = case.idle_power * case.machines_up_at(from);
        for (&(job, start, speed), &end) in blocks.iter().zip(ends) {
            if (start..end).contains(&from) {
                let gang = &case.gangs[job];
                let power = case.curves[gang.curve]
                    .power(speed)
                    .expect("the speed is allowed");
                draw += gang.width as f64 * (power - case.idle_power);
            }
        }
        if draw > case.cap_at(from) * (1.0 + 1e-9) + 1e-12 {
            return None;
        }
        cost += (to - from) * draw * case.price_at(from);
        size += (to - from) * draw * case.price_at(from).abs();
    }
    Some((cost, size))
}

/// The formula of docs/batch.md, by trying every start at which an end of a block meets an edge.
fn shadow_bound(case: &Case, schedule: &Schedule) -> f64 {
    let shadows = &schedule.shadow_prices;
    assert!(shadows.windows(2).all(|pair| pair[0].end <= pair[1].start));
    let (mut bound, mut rates) = (0.0, Vec::new());
    for (from, to) in case.pieces(shadows.iter().flat_map(|s| [s.start, s.end])) {
        let shadow = shadows.iter().find(|s| (s.start..s.end).contains(&from));
        let (machine, power) = shadow.map_or((0.0, 0.0), |s| (s.machine, s.power));
        assert!(machine >= 0.0 && power >= 0.0);
        let (up, price) = (case.machines_up_at(from), case.price_at(from));
        let headroom = if power > 0.0 {
            case.cap_at(from) - case.idle_power * up
        } else {
            0.0
        };
        bound += (to - from) * (case.idle_power * price * up - machine * up - power * headroom);
        rates.push((from, to, price + power, machine));
    }
    for gang in schedule.jobs.iter().map(|job| &case.gangs[job.job]) {
        let window = gang.deadline - gang.release;
        let within = rates
            .iter()
            .filter(|rate| rate.0 < gang.deadline && rate.1 > gang.release);
        let rates: Vec<_> = within
            .map(|r| (r.0 - gang.release, r.1 - gang.release, r.2, r.3))
            .collect();
        let mut least = f64::INFINITY;
        for &(speed, power) in case.curves[gang.curve].levels() {
            let is_kept =
                (gang.running.as_ref()).is_none_or(|kept| kept.0.is_none_or(|s| s == speed));
            let rounding = 1e-9 * window + 2.0 * f64::EPSILON * gang.deadline.abs();
            if !is_kept || gang.volume / speed > window + rounding {
                continue;
            }
            let duration = (gang.volume / speed).min(window);
            let latest = if gang.running.is_some() {
                0.0
            } else {
                window - duration
            };
            for start in rates.iter().flat_map(|rate| [rate.0, rate.1 - duration]) {
                let start = start.clamp(0.0, latest);
                let paid = rates.iter().map(|&(from, to, energy, machine)| {
                    let time = (to.min(start + duration) - from.max(start)).max(0.0);
                    time * (energy * (power - case.idle_power) + machine)
                });
                least = least.min(gang.width as f64 * paid.sum::<f64>());
            }
        }
        bound += least;
    }
    bound
}
