//! Study definitions, sequencing and participant pages of Orbital Study.
