//! What the figures of an imported problem rest on. The problem itself does not say.

use std::fmt;
use std::str::FromStr;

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
    pub excess_peak: Option<usize>,
}

impl Basis {
    /// Why the logged schedule is no plan for this problem, if it is not, and the way out.
    pub fn overfilled(&self) -> Option<String> {
        let peak = self.excess_peak?;
        Some(format!(
            "the log itself uses more processors at once than there are machines (--machines {peak})"
        ))
    }

    /// What a reader of the saving must know, in a few words each.
    pub fn caveats(&self) -> Vec<&'static str> {
        let all = [
            (self.assumed_power, "assumed power: a typical server's"),
            (
                self.assumed_sleep,
                "assumed sleep figures: a typical server's",
            ),
            (self.replayed_prices, "prices replayed from other dates"),
            (self.already_sleeps, "idle machines sleep either way"),
        ];
        Vec::from_iter(
            all.into_iter()
                .filter_map(|(holds, text)| holds.then_some(text)),
        )
    }

    /// The facts that a chart needs, with their names in a header or a query.
    fn switches(&mut self) -> [(&'static str, &mut bool); 6] {
        [
            ("log", &mut self.is_log),
            ("cores", &mut self.has_cores),
            ("assumed-power", &mut self.assumed_power),
            ("assumed-sleep", &mut self.assumed_sleep),
            ("replayed-prices", &mut self.replayed_prices),
            ("already-sleeps", &mut self.already_sleeps),
        ]
    }
}

/// Such as "log,assumed-power".
impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut basis = *self;
        let switches = basis.switches().into_iter();
        let names = Vec::from_iter(switches.filter_map(|(name, holds)| holds.then_some(name)));
        f.write_str(&names.join(","))
    }
}

impl FromStr for Basis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut basis = Self::default();
        let mut switches = basis.switches();
        for given in text.split(',').filter(|given| !given.is_empty()) {
            match switches.iter_mut().find(|(name, _)| *name == given) {
                Some((_, holds)) => **holds = true,
                None => {
                    let known = switches.map(|(name, _)| name).join(", ");
                    return Err(format!("it must list some of {known}"));
                }
            }
        }
        Ok(basis)
    }
}
