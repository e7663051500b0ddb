//! What the figures of an imported problem rest on.

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Basis {
    /// The speed at which the jobs really ran.
    pub logged_speed: Option<f64>,
    pub is_log: bool,
    /// Whether power follows the built-in curve.
    pub assumed_power: bool,
    /// Full power on that curve, which is otherwise 1.
    pub assumed_watts: Option<f64>,
    /// Whether some figure of sleep is the typical server's.
    pub assumed_sleep: bool,
    /// Whether the site switches idle machines off without a plan too.
    pub already_sleeps: bool,
    /// Whether a machine is one processor of a node, and not a node.
    pub has_cores: bool,
    /// Whether the prices were repeated over dates that their file lacks.
    pub replayed_prices: bool,
    /// The most processors that a log uses at once, if the problem has fewer machines.
    pub(super) excess_peak: Option<usize>,
}

impl Basis {
    /// Why the logged schedule is no plan for this problem, if it is not, and the way out.
    pub fn overfilled(&self) -> Option<String> {
        let peak = self.excess_peak?;
        Some(format!(
            "the log itself uses more processors at once than there are machines (--machines {peak})"
        ))
    }
}
