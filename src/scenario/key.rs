//! Every parameter, once: its name in links and flags, what it accepts, and how it is explained.

use super::input::Kind;
use super::{Family, Over, Scaling, Switch, View};
use crate::choice::Choice;
use crate::network::{Draw, Layout, Model};
use crate::radio::driver::MAX_COVERAGE_CLASS;
use crate::radio::{Band, Driver, Phy, Preamble, Rules};

pub const MAX_NODES: u64 = 10_000;
pub const MAX_WINDOW: u32 = 65_536;
pub const MAX_STAGES: usize = 1_024;
pub const MAX_DELAY_SLOTS: i64 = 256;
const MAX_TIME: i64 = 100_000_000;

/// What a parameter describes. The groups up to `Run` make a scenario; the rest say what to do with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Network,
    Radio,
    Timing,
    Backoff,
    Run,
    Sweep,
    SlotTuner,
    BackoffTuner,
    Limits,
    Page,
}

pub struct Spec {
    pub name: &'static str,
    pub group: Group,
    pub kind: Kind,
    pub label: &'static str,
    pub help: &'static str,
}

macro_rules! keys {
    ($($group:ident { $($key:ident $name:literal $label:literal $kind:expr, $help:literal;)+ })+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum Key { $($($key,)+)+ }

        impl Key {
            pub const ALL: &'static [Key] = &[$($(Key::$key,)+)+];
        }

        static SPECS: &[Spec] = &[
            $($(Spec { name: $name, group: Group::$group, kind: $kind, label: $label, help: $help },)+)+
        ];
    };
}

keys! {
    Network {
        Nodes "nodes" "Nodes" Kind::Whole(1, MAX_NODES),
            "Senders that always have a frame waiting";
        Layout "layout" "Layout" Kind::Word(Layout::WORDS),
            "Shared: senders and receivers all one distance apart. Link: two nodes sending to each other";
        Distance "distance" "Distance" Kind::Distance(30_000_000.0),
            "Between any two stations, with its unit: 10km, 900m, 26mi";
        Delay "delay" "Delay" Kind::Time(0, MAX_TIME),
            "One-way travel time of the signal; a bare number is microseconds";
        ReceiverDelay "receiver-delay" "Receiver delay" Kind::Time(0, MAX_TIME),
            "From a sender to its receiver, where that differs from the delay";
    }
    Radio {
        Phy "phy" "Standard" Kind::Word(Phy::WORDS),
            "The physical layer (PHY), which sets frame times, slot and windows";
        Rate "rate" "Rate" Kind::Rate,
            "Data rate in Mb/s";
        Mcs "mcs" "MCS" Kind::Whole(0, 31),
            "Modulation and coding scheme, which sets the rate from 11n on";
        Width "width" "Width" Kind::Megahertz,
            "Channel width in MHz";
        Streams "streams" "Streams" Kind::Whole(1, 4),
            "Spatial streams";
        Guard "guard" "Guard interval" Kind::Time(1, MAX_TIME),
            "Pause between symbols, such as 0.8us or 400ns";
        Band "band" "Band" Kind::Word(Band::WORDS),
            "Frequency band in GHz";
        Preamble "preamble" "Preamble" Kind::Word(Preamble::WORDS),
            "The 11b preamble: 192 µs long or 96 µs short";
        AckRate "ack-rate" "ACK rate" Kind::Rate,
            "Rate of acknowledgements in Mb/s";
        Payload "payload" "Payload" Kind::Bytes,
            "Bytes of a packet above the LLC header";
        Aggregate "aggregate" "Aggregate" Kind::Whole(1, 256),
            "Packets sent as one A-MPDU and answered by one Block Ack";
        Slot "slot" "Slot time" Kind::Time(100, MAX_TIME),
            "One step of the countdown, before any driver lengthens it; a bare number is microseconds";
        Driver "driver" "Driver" Kind::Word(Driver::WORDS),
            "How the radio's distance setting moves its slot";
        SetDistance "set-distance" "Distance set" Kind::Distance(114_750.0),
            "The distance configured on the radios, where it differs from the real one";
        CoverageClass "coverage-class" "Coverage class" Kind::Whole(0, MAX_COVERAGE_CLASS),
            "The configured distance in steps of 450 m";
    }
    Timing {
        Rules "rules" "Rules" Kind::Word(Rules::WORDS),
            "The paper's idealised timing, or the standard's: plain DCF, or EDCA with QoS";
        Aifsn "aifsn" "AIFSN" Kind::Whole(1, 15),
            "Slots of silence after SIFS before the countdown resumes";
        DataTime "data-time" "Data time" Kind::Time(1_000, MAX_TIME),
            "Length of a data frame after its preamble and PHY header";
        AckTime "ack-time" "ACK time" Kind::Time(0, MAX_TIME),
            "Length of an acknowledgement after its preamble and PHY header";
        HeaderTime "header-time" "Header time" Kind::Time(0, MAX_TIME),
            "Preamble and PHY header of each frame";
        Sifs "sifs" "SIFS" Kind::Time(0, MAX_TIME),
            "The short gap between a frame and its acknowledgement";
        Turnaround "turnaround" "Turnaround" Kind::Time(0, MAX_TIME),
            "Time to switch from receiving to sending; the paper's rules only";
        AckTimeout "ack-timeout" "ACK timeout" Kind::Time(0, MAX_TIME),
            "How long after its frame a sender waits for the acknowledgement's preamble to end";
    }
    Backoff {
        CwMin "cwmin" "CWmin" Kind::Whole(0, MAX_WINDOW as u64 - 1),
            "The first counter is drawn from 0 to CWmin, so the window is CWmin + 1";
        CwMax "cwmax" "CWmax" Kind::Whole(0, MAX_WINDOW as u64 - 1),
            "The window doubles after each collision, up to CWmax + 1";
        FirstWindow "first-window" "First window" Kind::Whole(1, MAX_WINDOW as u64),
            "Number of values that the first counter can take";
        Multiplier "multiplier" "Multiplier" Kind::Number(0.01, 1024.0),
            "Factor on the window after each collision";
        Cap "cap" "Cap" Kind::Whole(1, MAX_WINDOW as u64),
            "The largest window";
        Attempts "attempts" "Attempts" Kind::Whole(1, MAX_STAGES as u64),
            "Transmissions of a frame before it is dropped";
        Windows "windows" "Windows" Kind::Windows,
            "The window at each attempt; x repeats, as in 32,64,128x3";
        Means "means" "Means" Kind::Means,
            "The mean backoff b at each attempt, in slots; the window is 2b - 1";
        Draw "draw" "Counter" Kind::Word(Draw::WORDS),
            "Uniform as in the standard, or geometric with the same mean";
    }
    Run {
        Model "model" "Model" Kind::Word(Model::WORDS),
            "The model that gives the answer; by default the most accurate that applies";
        Frame "frame" "Frame L" Kind::Whole(1, 10_000),
            "Cycles (successes or collisions) over which Jain's index is taken";
        Precision "precision" "Precision" Kind::Fraction(0.0001, 0.5),
            "Simulate until the 95% intervals of γ and Θ are this tight, such as 0.5%";
        Cycles "cycles" "Cycles" Kind::Whole(100, 10_000_000_000),
            "Simulate this many cycles after the warm-up";
        Seed "seed" "Seed" Kind::Whole(0, u64::MAX),
            "The same seed gives the same simulation";
    }
    Sweep {
        Over "over" "Plot against" Kind::Word(Over::WORDS),
            "The parameter to vary";
        Values "values" "Values" Kind::Text,
            "A list, or a range such as 2..10 or 0..200:20";
    }
    SlotTuner {
        MinSlot "min-slot" "Least slot" Kind::Time(100, MAX_TIME),
            "The shortest slot that the radio can run";
        MaxM "max-m" "Greatest m" Kind::Whole(0, MAX_DELAY_SLOTS as u64),
            "The most slots that the delay may span";
    }
    BackoffTuner {
        Family "family" "Vary" Kind::Word(Family::WORDS),
            "First window, multiplier, cap and attempts, or just the first";
    }
    Limits {
        MaxRunLength "max-run-length" "Longest run" Kind::Number(1.0, 1e9),
            "Limit on the mean wins in a row by one node";
        MinJain "min-jain" "Least Jain's index" Kind::Fraction(0.0, 1.0),
            "Floor on fairness over L cycles; 1 is perfect";
        MaxDrop "max-drop" "Most drops" Kind::Fraction(0.0, 1.0),
            "Limit on the share of frames dropped, such as 1%";
        Settable "settable" "Settable only" Kind::Word(Switch::WORDS),
            "Whole coverage classes; CW of 1, 3, 7, 15, …";
    }
    Page {
        View "view" "View" Kind::Word(View::WORDS),
            "The open tab";
        Delays "delays" "Compare with" Kind::Text,
            "More delays or distances to draw beside this one, such as 60us, 20km";
        Scaling "scaling" "Attempt rates" Kind::Word(Scaling::WORDS),
            "The rate at which a node in a stage of mean backoff b attempts in the ODE";
        At "at" "Cycle" Kind::Whole(1, 200),
            "The cycle that the timeline shows";
        Hide "hide" "Hidden series" Kind::Text,
            "Series switched off in the legends";
        Log "log" "Switched axes" Kind::Text,
            "Charts whose vertical axis is switched between linear and logarithmic";
        Zoom "zoom" "Zoom" Kind::Text,
            "Charts zoomed in, as chart:from:to";
        Example "example" "Example" Kind::Text,
            "The example whose note is shown";
    }
}

/// Ways to say one thing: keys from two different sets of a row cannot be given together.
const ALTERNATIVES: &[&[&[Key]]] = &[
    &[&[Key::Delay], &[Key::Distance]],
    &[&[Key::Rate], &[Key::Mcs]],
    &[&[Key::SetDistance], &[Key::CoverageClass]],
    &[&[Key::Precision], &[Key::Cycles]],
    &[&[Key::Windows], &[Key::Means], &[Key::CwMin, Key::CwMax], &[Key::FirstWindow, Key::Multiplier, Key::Cap]],
    &[&[Key::Windows], &[Key::Means], &[Key::Attempts]],
];

impl Key {
    pub fn spec(self) -> &'static Spec {
        &SPECS[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.spec().name
    }

    pub fn named(name: &str) -> Option<Key> {
        Key::ALL.iter().copied().find(|key| key.name() == name)
    }

    pub fn describes_scenario(self) -> bool {
        self.spec().group <= Group::Run
    }

    /// Whether the two keys are different ways to say the same thing.
    pub fn excludes(self, other: Key) -> bool {
        ALTERNATIVES.iter().any(|row| {
            let set_of = |key| row.iter().position(|set| set.contains(&key));
            matches!((set_of(self), set_of(other)), (Some(one), Some(another)) if one != another)
        })
    }
}
