//! The parameters whose value is one word from a list.

/// An enum whose variants are the words that a parameter accepts.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [Self];
    /// For each variant, its word in links and flags, then its label on the page.
    const WORDS: &'static [(&'static str, &'static str)];

    fn index(self) -> usize;

    fn word(self) -> &'static str {
        Self::WORDS[self.index()].0
    }

    fn label(self) -> &'static str {
        Self::WORDS[self.index()].1
    }
}

macro_rules! choices {
    ($($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal $label:literal,)+ })+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum $name { $($(#[$doc])* $variant),+ }

        impl Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const WORDS: &'static [(&'static str, &'static str)] = &[$(($word, $label)),+];

            fn index(self) -> usize {
                self as usize
            }
        }
    )+};
}

choices! {
    /// A way to predict how a scenario behaves.
    #[non_exhaustive]
    Model {
        /// The classical fixed point: one attempt rate, and no collisions caused by delay.
        Bianchi = "bianchi" "Bianchi",
        /// Bianchi's fixed point in its form for many nodes.
        Poisson = "poisson" "Poisson form",
        /// One attempt rate, with collisions over a window as wide as the round trip.
        Window = "window" "Window",
        /// The three attempt rates of Bhattacharya and Kumar.
        Renewal = "renewal" "Renewal",
        /// The stationary law of the detailed model, for one or two nodes.
        Exact = "exact" "Exact",
        /// The detailed model, sampled.
        Simulation = "simulation" "Simulation",
    }
    Phy {
        Paper = "paper" "The paper's",
        B = "11b" "802.11b",
        A = "11a" "802.11a",
        G = "11g" "802.11g",
        P = "11p" "802.11p",
        N = "11n" "802.11n",
        Ac = "11ac" "802.11ac",
        Ax = "11ax" "802.11ax",
        Ah = "11ah" "802.11ah",
        Custom = "custom" "Custom durations",
    }
    Rules {
        Paper = "paper" "The paper's",
        Dcf = "dcf" "DCF",
        Edca = "edca" "EDCA",
    }
    Layout {
        Shared = "shared" "Shared channel",
        Link = "link" "Two-way link",
    }
    Preamble {
        Long = "long" "Long",
        Short = "short" "Short",
    }
    Band {
        Five = "5" "5 GHz",
        TwoPointFour = "2.4" "2.4 GHz",
    }
    Driver {
        RoundTrip = "round-trip" "Slot grows by the round trip",
        OneWay = "one-way" "Slot grows by one way",
        Fixed = "fixed" "Slot stays as it is",
    }
    Draw {
        Uniform = "uniform" "Uniform",
        Geometric = "geometric" "Geometric",
    }
    View {
        Curves = "curves" "Curves",
        Slot = "slot" "Slot time",
        Backoff = "backoff" "Backoff",
        Drivers = "drivers" "Drivers",
        Fairness = "fairness" "Fairness",
        Timeline = "timeline" "Timeline",
        MeanField = "mean-field" "Mean field",
    }
    Over {
        Nodes = "nodes" "Nodes",
        Distance = "distance" "Distance",
        Delay = "delay" "Delay",
        M = "m" "Delay in slots m",
        Slot = "slot" "Slot time",
        FirstWindow = "first-window" "First window",
        Attempts = "attempts" "Attempts",
        CoverageClass = "coverage-class" "Coverage class",
        Payload = "payload" "Payload",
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

impl std::fmt::Display for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.word())
    }
}
