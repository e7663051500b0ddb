//! The problem under energy prices as a conic program for Clarabel.

use clarabel::solver::PowerConeT;

use super::case::Case;
use super::convex::{Linear, Program};
use super::curve::Curve;

impl Program {
    /// The least bill of a case whose prices are positive, or whose costs are tables.
    pub fn of_bill(case: &Case) -> Self {
        let mut program = Self::default();
        let mut works = vec![Linear::new(); case.jobs.len()];
        for interval in case.intervals().iter().filter(|at| at.machines_up > 0) {
            let price = case.price_at(interval.start) * interval.length;
            program.fixed_cost += price * case.idle_power * interval.machines_up as f64;
            let mut load = Linear::new();
            for (job, task) in case
                .jobs
                .iter()
                .enumerate()
                .filter(|(_, task)| task.is_open_in(interval))
            {
                let held = program.variable(-price * case.idle_power);
                program.within(held, 0.0, task.width as f64);
                load.push((held, -1.0));
                works[job].push((
                    program.rate_of_work(case.curve_of(job), held, price),
                    interval.length,
                ));
            }
            program.nonnegative(interval.machines_up as f64, load);
        }
        for (task, work) in case.jobs.iter().zip(works) {
            program.equal(task.work, work);
        }
        program
    }

    /// A variable for the summed speeds of `held` machines, whose draw costs `price`.
    fn rate_of_work(&mut self, curve: &Curve, held: usize, price: f64) -> usize {
        let rate = self.variable(0.0);
        if curve.is_table() {
            let (mut machines, mut speeds) = (vec![(held, -1.0)], vec![(rate, -1.0)]);
            for speed in curve.speeds() {
                let at_level = self.variable(price * curve.power(speed));
                self.within(at_level, 0.0, f64::INFINITY);
                machines.push((at_level, 1.0));
                speeds.push((at_level, speed));
            }
            self.equal(0.0, machines);
            self.equal(0.0, speeds);
            return rate;
        }
        self.costs[held] += price * curve.static_power;
        self.nonnegative(0.0, vec![(rate, 1.0), (held, -curve.min_speed)]);
        self.nonnegative(0.0, vec![(rate, -1.0), (held, curve.max_speed)]);
        for &(coefficient, exponent) in &curve.terms {
            if exponent == 1.0 || coefficient == 0.0 {
                self.costs[rate] += price * coefficient;
                continue;
            }
            // draw ≥ held · (rate ÷ held)^exponent
            let draw = self.variable(price * coefficient);
            self.rows
                .extend([draw, held, rate].map(|index| (0.0, vec![(index, 1.0)])));
            self.cones.push(PowerConeT(1.0 / exponent));
        }
        rate
    }
}
