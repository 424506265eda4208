//! The advice in words.

use super::judge::{worst_access_delay, worst_delay};
use super::space::{Knob, Plan, Space};
use super::{Advice, Change, Gain};
use crate::parameters::Goal;
use crate::radio::driver::METRES_PER_CLASS;
use crate::study::search::Candidate;
use crate::time::Duration;
use crate::units::{short, show_distance, show_percent, significant};

/// A change with no gain yet.
pub fn describe(space: &Space, plan: Plan, knob: Knob) -> Change {
    let has_driver = space.present.radio.driver.is_some();
    let (parameter, subject) = match knob {
        Knob::Reach if has_driver => ("set-distance", "the distance"),
        Knob::Reach => ("slot", "the slot"),
        Knob::Timeout => ("ack-timeout", "the ACK timeout"),
        Knob::HubFirst => ("hub-cwmin", "the hub's CWmin"),
        Knob::HubCap => ("hub-cwmax", "the hub's CWmax"),
        Knob::ClientFirst => ("cwmin", "the clients' CWmin"),
        Knob::ClientCap => ("cwmax", "the clients' CWmax"),
        Knob::Rts => ("rts", "RTS/CTS"),
        Knob::Aggregate => ("aggregate", "the aggregate"),
    };
    // As in links, and as people read it.
    let spell = |value: u32| match knob {
        Knob::Reach if has_driver => {
            (format!("{}m", value * METRES_PER_CLASS), show_distance((value * METRES_PER_CLASS).into()))
        }
        Knob::Reach => (format!("{}us", f64::from(value) / 1e3), Duration::from_nanos(value.into()).to_string()),
        Knob::Timeout => (format!("{value}us"), format!("{value} µs")),
        Knob::HubFirst | Knob::HubCap | Knob::ClientFirst | Knob::ClientCap => {
            ((value - 1).to_string(), (value - 1).to_string())
        }
        Knob::Rts if value == 1 => ("yes".into(), "on".into()),
        Knob::Rts => ("no".into(), "off".into()),
        Knob::Aggregate => (value.to_string(), format!("{value} packet{}", if value == 1 { "" } else { "s" })),
    };
    let (to, shown) = space.value(plan, knob).map(spell).unwrap_or_default();
    let (from, today) = space.present_value(knob).map_or(("mixed".into(), "mixed".into()), spell);
    let words = if knob == Knob::Rts { format!("turn {subject} {shown}") } else { format!("set {subject} to {shown}") };
    Change { parameter, from, to, today, words, gain: None, is_needed: false }
}

impl Gain {
    /// As in "+12% ± 1%", or "×8.1" once percentages stop being easy to read.
    pub fn show(self) -> String {
        const UNCOUNTABLE: f64 = 1e4;
        let size = match self.share {
            UNCOUNTABLE.. => return "from almost nothing".into(),
            2.0.. => return format!("×{}", short(1.0 + self.share, 2)),
            0.0.. => format!("+{}", show_percent(self.share)),
            _ => format!("−{}", show_percent(-self.share)),
        };
        if self.error > 0.0 { format!("{size} ± {}%", short(100.0 * self.error, 1)) } else { size }
    }
}

impl Advice {
    /// The figure that the goal seeks to improve, and that gains are shares of.
    pub fn measure(&self) -> &'static str {
        match self.goal {
            Goal::Fair if self.now.solution.flows.len() > 1 => "a typical flow's throughput (the geometric mean)",
            Goal::Fair | Goal::Total => "the total throughput",
            Goal::Weakest => "the weakest flow's throughput",
            Goal::Delay => "promptness (one over the worst 99th-percentile delay)",
        }
    }

    pub fn sentence(&self) -> String {
        let (now, best) = (&self.now.solution, &self.best.solution);
        let mut words: Vec<&str> = self.changes.iter().map(|change| change.words.as_str()).collect();
        // One "set" serves for a row of them.
        for index in (1..words.len()).rev() {
            if words[index - 1].starts_with("set ") {
                words[index] = words[index].trim_start_matches("set ");
            }
        }
        let to_do = match &words[..] {
            [] if !self.is_settled => return "So far nothing beats the present settings.".into(),
            [] if self.caveats.is_empty() => {
                return format!(
                    "Leave it as it is: no change that was tried improves {} by more than 1% and the error.",
                    self.measure()
                );
            }
            [] => {
                return "There is no advice: nothing that was tried keeps within the limits and gets its ACKs in time."
                    .into();
            }
            [only] => (*only).to_owned(),
            [others @ .., last] => format!("{} and {last}", others.join(", ")),
        };
        let shift = |now: Option<f64>, best: Option<f64>, unit: &str| {
            let [now, best] =
                [now, best].map(|figure| figure.map_or("nothing".into(), |figure| significant(figure, 3)));
            format!("from {now} to {best} {unit}")
        };
        let weakest = |candidate: &Candidate| candidate.solution.weakest_flow().map(|flow| flow.mbps);
        let effect = match self.goal {
            Goal::Delay => {
                format!("The worst 99th-percentile delay goes {}", shift(worst_delay(now), worst_delay(best), "ms"))
            }
            _ if self.now.scenario.is_alike() && self.best.scenario.is_alike() || now.flows.len() == 1 => {
                format!("The throughput goes {}", shift(Some(now.mbps), Some(best.mbps), "Mb/s"))
            }
            _ => format!(
                "The weakest flow goes {}, and the total {}",
                shift(weakest(&self.now), weakest(&self.best), "Mb/s"),
                shift(Some(now.mbps), Some(best.mbps), "Mb/s")
            ),
        };
        format!("{}{}. {effect}.", to_do[..1].to_uppercase(), &to_do[1..])
    }

    /// What the advice kept to, if anything.
    pub fn bounds_in_words(&self) -> Option<String> {
        let limits = self.bounds.limits.describe(self.now.scenario.run.horizon);
        let wait = self.bounds.access_delay_ms.map(|most| {
            let why = if self.bounds.follows_today { ", twice today's worst" } else { "" };
            let found = worst_access_delay(&self.best.solution)
                .map_or(String::new(), |worst| format!("; the worst is {} ms", short(worst, 3)));
            format!(
                "Every flow's 99th-percentile wait for the channel was to stay within {} ms{why}{found}.",
                short(most, 3)
            )
        });
        let limits = (!limits.is_empty()).then(|| format!("The advice keeps to {limits}."));
        wait.into_iter().chain(limits).reduce(|wait, limits| format!("{wait} {limits}"))
    }
}
