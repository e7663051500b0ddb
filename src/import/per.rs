//! What one machine of the problem stands for on a cluster.

use clap::ValueEnum;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Per {
    #[default]
    Cpu,
    Node,
    Gpu,
}

impl Per {
    /// What messages call such a machine.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Cpu => "processor",
            Self::Node => "node",
            Self::Gpu => "GPU",
        }
    }
}
