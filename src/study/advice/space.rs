//! What the advice may change, and the steps between one plan and the next.

use crate::config::{Config, Role};
use crate::numeric::distinct;
use crate::parameters::InputError;
use crate::radio::driver::ROUND_TRIP_PER_CLASS;
use crate::scenario::Scenario;

use crate::study::tuning::slot::slot_ladder;
use crate::time::Duration;

/// CW values of 1 to 1023, which every radio with such a setting takes.
const WINDOWS: [u32; 10] = [2, 4, 8, 16, 32, 64, 128, 256, 512, 1_024];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Knob {
    /// The driver's distance setting, or with no driver the slot.
    Reach,
    /// An ACK timeout that was given, and is too short.
    Timeout,
    HubFirst,
    HubCap,
    ClientFirst,
    ClientCap,
    Rts,
    Aggregate,
}

use Knob::*;

pub const KNOBS: [Knob; 8] = [Reach, Timeout, HubFirst, HubCap, ClientFirst, ClientCap, Rts, Aggregate];

/// For each knob, the place on its dial to turn it to, or nothing to leave it as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Plan([Option<usize>; KNOBS.len()]);

/// The rising values of one knob; none if it cannot be turned or would change nothing.
#[derive(Default)]
struct Dial {
    values: Vec<u32>,
    /// The place nearest to the present value.
    start: usize,
    /// The present value, if all stations share one.
    present: Option<u32>,
}

pub struct Space {
    pub present: Scenario,
    /// The scenario at each place of the `Reach` dial.
    reaches: Vec<Scenario>,
    dials: [Dial; KNOBS.len()],
}

impl Plan {
    pub fn changed(self) -> impl Iterator<Item = Knob> {
        KNOBS.into_iter().filter(move |&knob| self.0[knob as usize].is_some())
    }

    pub fn without(mut self, knob: Knob) -> Plan {
        self.0[knob as usize] = None;
        self
    }
}

impl Dial {
    fn new(values: Vec<u32>, present: impl IntoIterator<Item = u32>) -> Dial {
        let present = distinct(present);
        let Some(&largest) = present.last() else { return Dial::default() };
        let start = (0..values.len()).min_by_key(|&place| values[place].abs_diff(largest)).unwrap_or(0);
        Dial { values, start, present: (present.len() == 1).then_some(largest) }
    }
}

impl Space {
    /// With no real driver named, `settable` keeps to the slots and aggregates that some stock driver can be set to.
    pub fn new(present: &Scenario, settable: bool) -> Space {
        let network = &present.network;
        let reaches = reaches(present, settable);
        let has_aggregate_setting = present.radio.profile().is_none() && !settable;
        let windows =
            |role, cw: Option<u32>| Dial::new(WINDOWS.into(), cw.filter(|_| present.contends(role)).map(|cw| cw + 1));
        let firsts = |role| windows(role, present.config.of(role).cwmin);
        let caps = |role| windows(role, present.config.of(role).cwmax);
        let acknowledged = || network.flows.iter().filter(|flow| flow.acknowledged);
        let dial = |knob| match knob {
            Reach => Dial::new(reaches.iter().map(reach_of).collect(), [reach_of(present)]),
            Timeout => timeouts(present),
            HubFirst => firsts(Role::Hub),
            HubCap => caps(Role::Hub),
            ClientFirst => firsts(Role::Client),
            ClientCap => caps(Role::Client),
            Rts => Dial::new(vec![0, 1], acknowledged().map(|flow| network.stations[flow.from].rts.into())),
            Aggregate if !has_aggregate_setting => Dial::default(),
            Aggregate => Dial::new(aggregates(present), acknowledged().map(|flow| flow.frames.packets).max()),
        };
        Space { dials: KNOBS.map(dial), present: present.clone(), reaches }
    }

    /// What a plan sets a knob to, if it turns it.
    pub fn value(&self, plan: Plan, knob: Knob) -> Option<u32> {
        plan.0[knob as usize].map(|place| self.dials[knob as usize].values[place])
    }

    pub fn present_value(&self, knob: Knob) -> Option<u32> {
        self.dials[knob as usize].present
    }

    pub fn scenario(&self, plan: Plan) -> Result<Scenario, InputError> {
        let value = |knob| self.value(plan, knob);
        let scenario = plan.0[Reach as usize].map_or(&self.present, |place| &self.reaches[place]);
        let mut config = scenario.config.clone();
        config.ack_timeout = value(Timeout).map(|micros| Duration::from_micros(micros.into())).or(config.ack_timeout);
        config.rts = value(Rts).map(|rts| rts == 1).or(config.rts);
        config.aggregate = value(Aggregate).map_or(config.aggregate, crate::config::Aggregate::Packets);
        for (role, first, cap) in [(Role::Hub, HubFirst, HubCap), (Role::Client, ClientFirst, ClientCap)] {
            let own = config.of_mut(role);
            own.cwmin = value(first).map(|window| window - 1).or(own.cwmin);
            own.cwmax =
                value(cap).map(|window| window - 1).or(own.cwmax).map(|cwmax| cwmax.max(own.cwmin.unwrap_or(0)));
        }
        scenario.configured(&config)
    }

    /// Whether the ACKs of a plan's scenario arrive, and with the margin if the plan moves a driver's timeouts.
    pub fn works(&self, plan: Plan, scenario: &Scenario) -> bool {
        let moves_timeouts =
            self.present.radio.driver.is_some() && plan.changed().any(|knob| matches!(knob, Reach | Rts));
        if moves_timeouts { scenario.keeps_timeout_margin() } else { scenario.acks_arrive() }
    }

    /// Plans far apart, so that the search begins on every hill.
    pub fn seeds(&self) -> Vec<Plan> {
        const FIRSTS_AND_CAPS: [(u32, u32); 4] = [(8, 32), (32, 32), (64, 1_024), (256, 256)];
        let last = |knob: Knob| self.dials[knob as usize].values.len().saturating_sub(1);
        let vary = |plans: Vec<Plan>, knob, places: &[usize]| -> Vec<Plan> {
            let turned = plans.iter().flat_map(|&plan| places.iter().map(move |&place| self.turned(plan, knob, place)));
            plans.iter().copied().chain(turned).collect()
        };
        let working = self.turned(Plan::default(), Timeout, 0);
        let with_windows = |(first, cap): (u32, u32)| {
            let windows = [(HubFirst, first), (HubCap, cap), (ClientFirst, first), (ClientCap, cap)];
            windows
                .into_iter()
                .fold(working, |plan, (knob, window)| self.turned(plan, knob, window.ilog2() as usize - 1))
        };
        let plans = [working].into_iter().chain(FIRSTS_AND_CAPS.map(with_windows)).collect();
        let plans = vary(plans, Reach, &[0, 2 * last(Reach) / 3, last(Reach)]);
        let plans = vary(vary(plans, Rts, &[0, 1]), Aggregate, &[last(Aggregate)]);
        distinct(plans)
    }

    /// The plans a step away. Some steps turn several knobs, since a longer slot and a wider window trade off.
    pub fn neighbours(&self, plan: Plan) -> impl Iterator<Item = Plan> {
        const STEPS: &[&[(Knob, isize)]] = &[
            &[(Reach, 1)],
            &[(Reach, 3)],
            &[(HubFirst, 1)],
            &[(HubCap, 1)],
            &[(HubCap, 3)],
            &[(ClientFirst, 1)],
            &[(ClientCap, 1)],
            &[(ClientCap, 3)],
            &[(Rts, 1)],
            &[(Aggregate, 1)],
            &[(HubFirst, 1), (HubCap, 1)],
            &[(ClientFirst, 1), (ClientCap, 1)],
            &[(ClientFirst, 2), (ClientCap, 2)],
            &[(HubFirst, 1), (HubCap, 1), (ClientFirst, 1), (ClientCap, 1)],
            &[(Reach, 2), (HubFirst, -1), (HubCap, -1), (ClientFirst, -1), (ClientCap, -1)],
            &[(Rts, 1), (HubFirst, -1), (HubCap, -1), (ClientFirst, -1), (ClientCap, -1)],
        ];
        let stepped = move |step: &[(Knob, isize)], direction: isize| {
            let place = |knob: Knob| plan.0[knob as usize].unwrap_or(self.dials[knob as usize].start);
            step.iter().fold(plan, |next, &(knob, by)| {
                self.turned(next, knob, place(knob).saturating_add_signed(direction * by))
            })
        };
        STEPS
            .iter()
            .flat_map(move |step| [1, -1].map(|direction| self.with_caps_above_firsts(stepped(step, direction))))
    }

    fn turned(&self, mut plan: Plan, knob: Knob, place: usize) -> Plan {
        let Dial { values, present, .. } = &self.dials[knob as usize];
        let place = values.len().checked_sub(1).map(|last| place.min(last));
        plan.0[knob as usize] = place.filter(|&place| Some(values[place]) != *present);
        plan
    }

    fn with_caps_above_firsts(&self, plan: Plan) -> Plan {
        [(HubFirst, HubCap), (ClientFirst, ClientCap)].into_iter().fold(plan, |plan, (first, cap)| {
            let place = |knob: Knob| plan.0[knob as usize].unwrap_or(self.dials[knob as usize].start);
            if place(cap) < place(first) { self.turned(plan, cap, place(first)) } else { plan }
        })
    }
}

/// The coverage class, or with no driver the slot in nanoseconds.
fn reach_of(scenario: &Scenario) -> u32 {
    scenario.radio.driver.map_or(scenario.slot_on_air().nanos() as u32, |(_, class)| class)
}

fn reaches(present: &Scenario, settable: bool) -> Vec<Scenario> {
    match present.radio.driver {
        Some(_) => present.distance_settings(),
        None if settable => present
            .distance_settings()
            .iter()
            .filter_map(|setting| present.with_slot(setting.slot_on_air()).ok())
            .collect(),
        None => {
            let slots = slot_ladder(present, present.shortest_usual_slot(), ROUND_TRIP_PER_CLASS);
            slots.into_iter().filter_map(|slot| present.with_slot(slot).ok()).collect()
        }
    }
}

/// Like the standard's own timeout, the one advised leaves a slot to spare.
fn timeouts(present: &Scenario) -> Dial {
    if present.acks_arrive() || present.radio.driver.is_some() {
        return Dial::default();
    }
    let now = present.network.access.ack_timeout;
    let enough = now + present.network.timeout_shortfall() + present.radio.standard.slot;
    Dial::new(vec![enough.micros().ceil() as u32], [now.micros() as u32])
}

/// Powers of two, and the most that fit.
fn aggregates(present: &Scenario) -> Vec<u32> {
    const MOST_PACKETS: u32 = 256;
    let Ok(fullest) = present
        .configured(&Config { aggregate: crate::config::Aggregate::Packets(MOST_PACKETS), ..present.config.clone() })
    else {
        return Vec::new();
    };
    let most = fullest.network.flows.iter().map(|flow| flow.frames.packets).max().unwrap_or(1);
    (0..).map(|exponent| 1 << exponent).take_while(|&packets| packets < most).chain([most]).collect()
}
