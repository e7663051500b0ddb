//! The same problem gets the same answer.

use fastrand::Rng;
use slackwatt::solve;

use crate::support::case::Case;
use crate::support::check::blocks;
use crate::support::{for_all, hasty, options, random};

#[test]
fn the_number_of_threads_changes_nothing() {
    // One is searched twice over, the other in stretches.
    for case in [random::stream(100), random::stream(1200)] {
        let (problem, options) = (case.problem(), options().with_effort(0.05));
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.unwrap().install(|| solve(&problem, &options)).unwrap()
        });
        assert!(one == three);
        crate::support::check::schedule(&case, &one);
    }
}

#[test]
fn the_order_of_the_jobs_changes_nothing() {
    let by_name = |case: &Case| {
        let schedule = case.solve(&hasty()).unwrap();
        let named = blocks(&schedule)
            .into_iter()
            .map(|(job, start, speed)| (case.gangs[job].name, start, speed));
        let mut named: Vec<_> = named.collect();
        named.sort_by_key(|block| block.0);
        (named, schedule.energy, schedule.lower_bound)
    };
    for_all(20, random::planted, |case| {
        let mut shuffled = case.clone();
        Rng::with_seed(1).shuffle(&mut shuffled.gangs);
        assert_eq!(by_name(case), by_name(&shuffled));
    });
}
