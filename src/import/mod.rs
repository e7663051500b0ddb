//! Job lists and cluster logs read as problems.
