//! From any planner's spans and prices to the answer: [`seating`] names the machines, [`bound`]
//! works out what the prices prove, and [`figures`] adds up the totals and the gap.

pub mod bound;
pub mod figures;
pub mod seating;
