//! Small enums that are written as lower-case words in files and on the command line.

/// Declares an enum of words whose parsing fails with this crate's error, which calls it `$what`.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident, $what:literal { $($variants:tt)+ }) => {
        orbital_reader::words! {
            $(#[$doc])*
            $name, $crate::Error = |text, words| $crate::Error::input($what, format!("{text:?} is not one of {words}")),
            { $($variants)+ }
        }
    };
}
pub(crate) use words;

words! {
    /// The shape of the curve from a feature to its port.
    Leader, "leader" {
        /// A straight line.
        Sl = "sl",
        /// Orbital-radial: the shorter arc around the centre, then straight outwards.
        Or = "or",
    }
}

words! {
    /// Whether all labels take the same share of the ring.
    Labels, "labels" {
        /// All labels are equally long.
        Uniform = "uniform",
        /// A label's length follows its feature's size.
        Nonuniform = "nonuniform",
    }
}

words! {
    /// How generated features are spread over the disk.
    Distribution, "distribution" {
        /// Uniform in angle and in radius.
        U = "u",
        /// Half as `U`, half as `O`.
        Uo = "uo",
        /// A cluster off the centre.
        O = "o",
    }
}

words! {
    /// What a participant is given; the counterpart is to be found.
    Task, "task" {
        /// A feature is given.
        Feature = "feature",
        /// A label is given.
        Label = "label",
    }
}

words! {
    /// The algorithm to solve with.
    Method, "method" {
        /// `Exact` where a proof is within reach, otherwise `Heuristic`.
        Auto = "auto",
        /// Proves optimality or infeasibility, limits permitting.
        Exact = "exact",
        /// A fast search whose result is near the optimum.
        Heuristic = "heuristic",
        /// The paper's heuristic: match as if labels were uniform, then swap crossing pairs.
        Paper = "paper",
    }
}

words! {
    /// What is known about a solution.
    Status, "status" {
        /// Crossing-free and proven shortest.
        Optimal = "optimal",
        /// Crossing-free; a shorter labeling may exist.
        Feasible = "feasible",
        /// Proven: every order has a crossing.
        Infeasible = "infeasible",
        /// No crossing-free order was found, though one may exist.
        Unknown = "unknown",
    }
}
