//! Solves and draws orbital boundary labelings.
