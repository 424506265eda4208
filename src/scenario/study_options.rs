//! The words of the parameters that say what to do with a scenario.

use crate::choice::choices;

choices! {
    View {
        Curves = "curves" "Curves",
        Slot = "slot" "Slot time",
        Backoff = "backoff" "Backoff",
        Drivers = "drivers" "Drivers",
        Fairness = "fairness" "Fairness",
        Timeline = "timeline" "Timeline",
        MeanField = "mean-field" "Mean field",
    }
    Family {
        Full = "full" "All its parts",
        MinWindow = "min-window" "First window only",
    }
    Switch {
        No = "no" "No",
        Yes = "yes" "Yes",
    }
    Scaling {
        Nodes = "nodes" "n / b",
        Paper = "paper" "1 / b (the paper's)",
    }
}
