//! The export that messages recommend.

/// This exports all that is read, in a form that cannot be misread.
pub const COMMAND: &str = "SLURM_TIME_FORMAT=%s sacct --allusers --allocations --duplicates \
    --parsable2 --starttime now-30days \
    --format=JobID,Submit,Eligible,Start,End,Elapsed,Suspended,AllocCPUS,AllocTRES,Timelimit,State";

/// Ends a message about something that a log lacks.
pub fn export_again(cause: &str) -> String {
    format!("{cause}; export the log with: {COMMAND}")
}
