//! Holds a schedule to the rules of sleep, by following each machine's draw through time.

use slackwatt::Schedule;

use crate::assert_close;
use crate::case::{Case, Period};

/// A machine's draw for some time.
pub type Draw = (Period, f64);

const ROUNDING: f64 = 1e-12;

pub fn schedule(case: &Case, schedule: &Schedule) {
    let (mut busy, mut idle) = (Vec::new(), Vec::new());
    let mut work = vec![0.0; case.jobs.len()];
    for (machine, segments) in schedule.machines.iter().enumerate() {
        for segment in segments {
            let (release, deadline, ..) = case.jobs[segment.job];
            assert!(release <= segment.start && segment.end <= deadline);
            let level = case.levels.iter().find(|level| level.0 == segment.speed);
            busy.push(((segment.start, segment.end), level.unwrap().1));
            work[segment.job] += (segment.end - segment.start) * segment.speed;
        }
        let runs: Vec<Period> = segments.iter().map(|s| (s.start, s.end)).collect();
        let mut sleeps = schedule.sleeps[machine].iter().peekable();
        for rest in rests(case, machine, &runs).expect("the machine is free and up for its jobs") {
            let sleeps_through = sleeps.next_if(|s| (s.start, s.end) == rest).is_some();
            idle.extend(draws(case, machine, rest, sleeps_through).expect("the rest allows it"));
        }
        assert_eq!(sleeps.next(), None, "a sleep of {machine} is not a rest");
    }
    for plan in &schedule.jobs {
        let (.., volume, width) = case.jobs[plan.job];
        assert_close(work[plan.job], volume * width as f64);
    }
    let count = schedule.sleeps.iter().map(Vec::len).sum();
    assert_eq!(schedule.summary.sleeps, Some(count));

    let all = [busy, idle.clone()].concat();
    assert!(keeps_cap(case, &all));
    assert_close(schedule.summary.peak_power, peak(&all, case.horizon()));
    assert_close(schedule.idle_energy, bill(&[], &idle));
    assert_close(schedule.energy, bill(&[], &all));
    assert_close(crate::case::cost(schedule), bill(&case.prices, &all));
    if !case.prices.is_empty() {
        assert_close(schedule.idle_bill.unwrap(), bill(&case.prices, &idle));
    }
    let magnitudes: Vec<f64> = case.prices.iter().map(|price| price.abs()).collect();
    let distance = bill(&case.prices, &all) - schedule.lower_bound;
    assert_close(schedule.gap * bill(&magnitudes, &all), distance);
}

/// The time in which a machine is up and free. `None` if it cannot do all of `runs`.
pub fn rests(case: &Case, machine: usize, runs: &[Period]) -> Option<Vec<Period>> {
    let ((first, last), machine) = (case.horizon(), &case.machines[machine]);
    let outage = machine.outage.map(|o| (o.0.max(first), o.1.min(last)));
    let outage = outage.filter(|outage| outage.0 < outage.1);
    let mut taken: Vec<Period> = runs.iter().copied().chain(outage).collect();
    taken.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_too_soon =
        |first_use: &Period| Some(*first_use) != outage && first_use.0 < first + case.up.0;
    if machine.is_asleep && taken.first().is_some_and(is_too_soon) {
        return None;
    }
    let (mut rests, mut free) = (Vec::new(), first);
    for (start, end) in taken.into_iter().chain([(last, last)]) {
        if start < free {
            return None;
        }
        rests.extend((free < start).then_some((free, start)));
        free = end;
    }
    Some(rests)
}

/// What a machine draws in a rest. `None` if it may not spend it that way.
pub fn draws(case: &Case, machine: usize, (start, end): Period, sleeps: bool) -> Option<Vec<Draw>> {
    let (first, last) = case.horizon();
    let was_off = case.machines[machine].is_asleep && start == first;
    if !sleeps {
        return (!was_off).then(|| vec![((start, end), case.idle_power)]);
    }
    let stays_off = end == last || was_off && end < first + case.up.0;
    let off = start + if was_off { 0.0 } else { case.down.0 };
    let on = end - if stays_off { 0.0 } else { case.up.0 };
    let is_long_enough = was_off || end - start >= case.least_time - ROUNDING;
    (off <= on + ROUNDING && is_long_enough).then(|| {
        vec![
            ((start, off), case.down.1),
            ((off, on), case.sleep_power),
            ((on, end), case.up.1),
        ]
    })
}

/// Without prices, the energy.
pub fn bill(prices: &[f64], draws: &[Draw]) -> f64 {
    let mut bill = 0.0;
    for &((start, end), power) in draws {
        for unit in start.floor() as usize..end.ceil() as usize {
            let length = end.min(unit as f64 + 1.0) - start.max(unit as f64);
            bill += power * length * prices.get(unit).unwrap_or(&1.0);
        }
    }
    bill
}

pub fn keeps_cap(case: &Case, draws: &[Draw]) -> bool {
    (case.cap).is_none_or(|(period, cap)| peak(draws, period) <= cap + 1e-9)
}

fn peak(draws: &[Draw], (from, until): Period) -> f64 {
    let mut peak: f64 = 0.0;
    for time in draws.iter().map(|draw| draw.0.0.max(from)) {
        let now = draws
            .iter()
            .filter(|draw| (draw.0.0..draw.0.1).contains(&time));
        if time < until {
            peak = peak.max(now.map(|draw| draw.1).sum());
        }
    }
    peak
}
