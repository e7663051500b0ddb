//! The page for trying problems.
