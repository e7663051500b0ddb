//! Comparisons of speed and memory, each a ratio taken within one run.

mod batch;
#[path = "../../tests/slurm/canned.rs"]
mod canned;
#[path = "../../tests/solver/support/case.rs"]
mod case;
#[path = "../../tests/solver/support/convex.rs"]
mod convex;
#[path = "../../tests/solver/support/curve.rs"]
mod curve;
mod features;
mod growth;
mod measure;
mod plot;
mod ratios;
mod replay;
mod slurm;
mod workloads;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

/// The allocator of the shipped binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Run as `cargo bench -- [SECTION]...`.
#[derive(Parser)]
struct Arguments {
    /// What to measure [default: everything]
    sections: Vec<Section>,
    /// Divide every number of jobs by this, for a quick look
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=100))]
    shrink: u16,
    /// Let `growth` draw time against jobs, as in docs/growth.svg
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
    /// How `growth` calls this program for one measurement.
    #[arg(long, hide = true, num_args = 2, value_names = ["ROW", "JOBS"])]
    growth_sample: Vec<usize>,
    /// The same for `batch`.
    #[arg(long, hide = true, num_args = 2, value_names = ["ROW", "JOBS"])]
    batch_sample: Vec<usize>,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Section {
    /// Against a general convex solver
    Clarabel,
    /// The published algorithms against the fast engine
    Engines,
    /// Time and peak memory from 10,000 to 1,000,000 jobs
    Growth,
    /// One thread against two
    Threads,
    /// The share of reading and writing JSON
    Json,
    /// Measured exponents of the published algorithms
    Exponents,
    /// Dropping a tenth of the work against having no top speed
    Drop,
    /// Own costs, one speed, dropping, width and prices against the plain case
    Features,
    /// Plans without preemption: gap against effort, and growth to 200,000 jobs
    Batch,
    /// `slackwatt slurm plan` on 10,000 pending jobs
    Slurm,
    /// `slackwatt replay` on four weeks and on a year of a generated log
    Replay,
}

fn main() {
    let arguments = Arguments::parse();
    if let [row, jobs] = arguments.growth_sample[..] {
        return growth::print_sample(row, jobs);
    }
    if let [row, jobs] = arguments.batch_sample[..] {
        return batch::print_sample(row, jobs);
    }
    let sections = match &arguments.sections[..] {
        [] => Section::value_variants(),
        chosen => chosen,
    };
    let shrink = arguments.shrink.into();
    for section in sections {
        println!("\n## {section:?}\n");
        match section {
            Section::Clarabel => ratios::clarabel(shrink),
            Section::Engines => ratios::engines(shrink),
            Section::Growth => growth::fast_engine(shrink, arguments.plot.as_deref()),
            Section::Threads => ratios::threads(shrink),
            Section::Json => ratios::json(shrink),
            Section::Exponents => growth::published_algorithms(shrink),
            Section::Features => features::against_plain(shrink),
            Section::Drop => ratios::dropping(shrink),
            Section::Batch => batch::planner(shrink),
            Section::Slurm => slurm::queues(shrink),
            Section::Replay => replay::logs(shrink),
        }
    }
}
