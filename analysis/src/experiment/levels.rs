//! The words in the table of a solver experiment.

use crate::levels::levels;

levels!(Leader {
    Sl = "sl", "SL";
    Or = "or", "OR";
});

levels!(Distribution {
    U = "u", "even (u)";
    Uo = "uo", "mixed (uo)";
    O = "o", "off-centre (o)";
    Custom = "custom", "own points";
});

levels!(
    /// How a labeling was computed.
    Solver {
        Exact = "exact", "exact";
        Heuristic = "heuristic", "heuristic";
        Paper = "paper", "paper’s heuristic";
    }
);

levels!(
    /// What a solver found out.
    Proof {
        Optimal = "optimal", "optimal";
        Feasible = "feasible", "feasible";
        Infeasible = "infeasible", "infeasible";
        Unknown = "unknown", "unknown";
    }
);
