//! The problem as a plain conic program for Clarabel, which shares no method with the product.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, PowerConeT, SecondOrderConeT,
    SolverStatus, SupportedConeT, ZeroConeT,
};

use super::case::Case;
use super::curve::Curve;

/// A sum of `(variable, coefficient)`.
pub type Linear = Vec<(usize, f64)>;

/// A constant plus a linear part.
type Row = (f64, Linear);

/// What Clarabel makes of a program.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Opinion {
    Least(f64),
    Infeasible,
    /// It met only its looser tolerances.
    Roughly(f64),
    /// It stalled short of its own tolerances.
    Unsure,
}

/// Minimises a linear cost over rows of the form `constant + linear ∈ cone`.
#[derive(Default)]
pub struct Program {
    pub fixed_cost: f64,
    pub costs: Vec<f64>,
    pub rows: Vec<Row>,
    pub cones: Vec<SupportedConeT<f64>>,
}

impl Program {
    /// The least energy of a case.
    pub fn of(case: &Case) -> Self {
        let mut program = Self {
            fixed_cost: case.idle_power * case.machine_time(),
            ..Self::default()
        };
        for (job, time) in program.share_machines(case).into_iter().enumerate() {
            let (work, curve) = (case.jobs[job].work, case.curve_of(job));
            // Time per unit of work keeps the cones well scaled.
            let pace = program.variable(-case.idle_power * work);
            program.equal(0.0, [time, vec![(pace, -work)]].concat());
            if curve.is_table() {
                program.pay_for_table(curve, work, pace);
            } else {
                program.pay_for_terms(curve, work, pace);
            }
        }
        program
    }

    /// Shares out each interval's machines, and returns the machine time of each job.
    pub fn share_machines(&mut self, case: &Case) -> Vec<Linear> {
        let mut times = vec![Linear::new(); case.jobs.len()];
        for interval in case.intervals().iter().filter(|at| at.machines_up > 0) {
            let mut load = Linear::new();
            for (job, time) in case.jobs.iter().zip(&mut times) {
                if job.is_open_in(interval) {
                    let held = self.variable(0.0);
                    self.within(held, 0.0, job.width as f64);
                    time.push((held, interval.length));
                    load.push((held, -1.0));
                }
            }
            self.nonnegative(interval.machines_up as f64, load);
        }
        times
    }

    pub fn variable(&mut self, cost: f64) -> usize {
        self.costs.push(cost);
        self.costs.len() - 1
    }

    pub fn within(&mut self, variable: usize, low: f64, high: f64) {
        self.nonnegative(-low, vec![(variable, 1.0)]);
        if high.is_finite() {
            self.nonnegative(high, vec![(variable, -1.0)]);
        }
    }

    pub fn equal(&mut self, value: f64, linear: Linear) {
        self.rows.push((-value, linear));
        self.cones.push(ZeroConeT(1));
    }

    pub fn nonnegative(&mut self, constant: f64, linear: Linear) {
        self.rows.push((constant, linear));
        self.cones.push(NonnegativeConeT(1));
    }

    fn pay_for_table(&mut self, curve: &Curve, work: f64, pace: usize) {
        let (mut whole, mut mean_pace) = (Linear::new(), vec![(pace, -1.0)]);
        for speed in curve.speeds() {
            let share = self.variable(work * curve.power(speed) / speed);
            self.within(share, 0.0, f64::INFINITY);
            whole.push((share, 1.0));
            mean_pace.push((share, 1.0 / speed));
        }
        self.equal(1.0, whole);
        self.equal(0.0, mean_pace);
    }

    fn pay_for_terms(&mut self, curve: &Curve, work: f64, pace: usize) {
        self.costs[pace] += curve.static_power * work;
        self.within(pace, 1.0 / curve.max_speed, 1.0 / curve.min_speed);
        for &(coefficient, exponent) in &curve.terms {
            if exponent == 1.0 || coefficient == 0.0 {
                self.fixed_cost += coefficient * work;
                continue;
            }
            // bound ≥ pace^(1 − exponent), which is energy per unit of work.
            let bound = self.variable(coefficient * work);
            if exponent == 3.0 {
                // Power cones stall beyond a few hundred jobs; second-order cones do not.
                let speed = self.variable(0.0);
                let [bound, speed, pace] =
                    [bound, speed, pace].map(|index| (0.0, vec![(index, 1.0)]));
                self.product_covers_square(&speed, &pace, &(1.0, vec![]));
                self.product_covers_square(&bound, &(1.0, vec![]), &speed);
                continue;
            }
            let cone = [
                (0.0, vec![(bound, 1.0)]),
                (0.0, vec![(pace, 1.0)]),
                (1.0, vec![]),
            ];
            self.rows.extend(cone);
            self.cones.push(PowerConeT(1.0 / exponent));
        }
    }

    /// x·y ≥ z², as x + y ≥ ‖(x − y, 2z)‖.
    fn product_covers_square(&mut self, x: &Row, y: &Row, z: &Row) {
        let plus = |a: &Row, factor: f64, b: &Row| {
            let scaled = b.1.iter().map(|&(index, value)| (index, factor * value));
            (
                a.0 + factor * b.0,
                a.1.iter().copied().chain(scaled).collect(),
            )
        };
        self.rows.extend([
            plus(x, 1.0, y),
            plus(x, -1.0, y),
            plus(&Row::default(), 2.0, z),
        ]);
        self.cones.push(SecondOrderConeT(3));
    }

    pub fn solve(&self) -> Opinion {
        let (mut rows, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (row, (_, linear)) in self.rows.iter().enumerate() {
            for &(column, value) in linear {
                rows.push(row);
                columns.push(column);
                values.push(-value);
            }
        }
        let (height, width) = (self.rows.len(), self.costs.len());
        let matrix = CscMatrix::new_from_triplets(height, width, rows, columns, values);
        let constants = Vec::from_iter(self.rows.iter().map(|row| row.0));
        let settings = DefaultSettings {
            verbose: false,
            ..DefaultSettings::default()
        };
        let no_squares = CscMatrix::zeros((width, width));
        let mut solver = DefaultSolver::new(
            &no_squares,
            &self.costs,
            &matrix,
            &constants,
            &self.cones,
            settings,
        )
        .expect("the dimensions agree");
        solver.solve();
        let cost = self.fixed_cost + solver.solution.obj_val;
        match solver.solution.status {
            SolverStatus::Solved => Opinion::Least(cost),
            SolverStatus::AlmostSolved => Opinion::Roughly(cost),
            SolverStatus::PrimalInfeasible => Opinion::Infeasible,
            _ => Opinion::Unsure,
        }
    }
}
