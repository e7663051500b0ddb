//! Checks a schedule made elsewhere.
