//! The profile against a plain array with one entry for each unit of time.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::load::Load;
use super::profile::Profile;
use crate::solver::batch::model::supply::Capacity;

/// Long enough for a tree of three levels.
const LENGTH: usize = 6000;

fn check(profile: &Profile, spare: &[Load], rng: &mut Rng) {
    let start = rng.usize(..LENGTH);
    let end = LENGTH.min(start + rng.usize(1..2000));
    let (times, spare) = ((start as f64, end as f64), &spare[start..end]);
    let least = spare.iter().fold(Load::ALL, |least, &own| least.min(own));
    let found = profile.least(times.0, times.1);
    assert_eq!((found.machines, found.power), (least.machines, least.power));

    let near = spare[rng.usize(..spare.len())];
    let need = Load::new(near.machines, near.power - 2.0);
    let short = spare.iter().position(|own| !own.covers(need));
    let found = profile.first_short(times.0, times.1, need);
    assert_eq!(
        found.map(|(time, _)| time),
        short.map(|at| (start + at) as f64)
    );

    let mut shortage = 0.0;
    for own in spare {
        let of_power = (need.power - own.power) / need.power * f64::from(need.machines);
        shortage += of_power
            .max(f64::from(need.machines - own.machines))
            .max(0.0);
    }
    let (found, _) = profile.shortage(times, need, f64::INFINITY);
    assert!((found - shortage).abs() <= 1e-9 * shortage);

    let (mut gaps, mut time) = (Vec::new(), times.0);
    for alike in spare.chunk_by(|a, b| a.covers(need) == b.covers(need)) {
        if alike[0].covers(need) && alike.len() > 3 {
            gaps.push((time, time + alike.len() as f64));
        }
        time += alike.len() as f64;
    }
    let mut found = Vec::new();
    profile.gaps(times, need, 3.5, |start, end| {
        found.push((start, end));
        ControlFlow::Continue(())
    });
    assert_eq!(found, gaps);
}

#[test]
fn every_question_gets_the_answer_of_a_plain_array() {
    let rng = &mut Rng::with_seed(1);
    let offer = Capacity {
        start: 0.0,
        machines: 10_000,
        cap: 0.0,
        headroom: 20_000.0,
    };
    let mut profile = Profile::new(&[offer]);
    let mut spare = vec![Load::new(10_000, 20_000.0); LENGTH];
    let mut taken: Vec<(usize, usize, Load)> = Vec::new();
    for turn in 0..6000 {
        let (start, end, change) = if turn % 4 == 3 {
            let (start, end, load) = taken.swap_remove(rng.usize(..taken.len()));
            profile.give_back(start as f64, end as f64, load);
            (start, end, load)
        } else {
            let longest = if turn % 50 == 0 { LENGTH } else { 20 };
            let start = rng.usize(..LENGTH);
            let end = LENGTH.min(start + rng.usize(1..longest));
            let load = Load::new(rng.i32(1..4), f64::from(rng.i32(-1..6)));
            profile.take(start as f64, end as f64, load);
            taken.push((start, end, load));
            (start, end, -load)
        };
        for own in &mut spare[start..end] {
            *own = *own + change;
        }
        if turn % 10 == 0 {
            check(&profile, &spare, rng);
        }
    }
}
