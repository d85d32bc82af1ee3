//! Statistics, figures and reports for Orbital Study exports.
