//! The `slackwatt` command.

fn main() {}
