//! Random configs and networks are played through the advice. A case is made from its seed alone, and `ADVICE_CASES`
//! and `ADVICE_SEED` set how many are played and the first.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::mast::Mast;
use super::*;
use crate::choice::Choice;
use crate::config::Role;
use crate::radio::driver::{DistanceControl, Profile, STOCK};
use crate::radio::{Driver, Mode, Phy, System};

const USUAL_CASES: u64 = 36;
/// Two half-widths are four standard errors, which one comparison in 30,000 passes by chance.
const HALF_WIDTHS: f64 = 2.0;

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.random_range(0..items.len() as u32) as usize]
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.0.random_range(0..chances) == 0
    }
}

struct Case {
    mast: Mast,
    profile: &'static Profile,
    farthest_metres: f64,
    /// The advice's own parameters.
    options: String,
}

fn case(seed: u64) -> Case {
    let dice = &mut Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let profile = dice.pick(&STOCK.iter().collect::<Vec<_>>());
    let (system, mode) =
        (dice.pick(&[System::OpenWrt, System::Linux]), dice.pick(&[Mode::Ap, Mode::Ap, Mode::Mesh, Mode::Adhoc]));
    let phy = dice.pick(&profile.phys.iter().copied().filter(|&phy| phy != Phy::P).collect::<Vec<_>>());
    let range = if profile.control == DistanceControl::Nothing { 1_500 } else { dice.pick(&[2_000, 12_000, 30_000]) };
    let clients = dice.pick(&[1, 1, 2, 3, 5]);
    let metres: Vec<u32> = (0..clients).map(|_| dice.0.random_range(10..range)).collect();
    let row = |(index, metres): (usize, &u32)| {
        let [up, down] =
            [&["max", "max", "tcp", "0.05", "0.5"][..], &["0", "0", "max", "tcp", "0.2"]].map(|loads| dice.pick(loads));
        let [up, down] = if dice.one_in(3) && index == 0 { [down, up] } else { [up, down] };
        let [up, down] = if index > 0 && dice.one_in(8) { ["0"; 2] } else { [up, down] };
        format!("%0A{metres}m,{},{up},{down}", dice.0.random_range(0..360u32))
    };
    let rows: String = metres.iter().enumerate().map(row).collect();
    let mut flags =
        format!("driver={}&phy={}&stations=distance,bearing,up,down{rows}", profile.driver.word(), phy.word());
    flags.extend(dice.one_in(3).then_some("&hidden=yes"));
    flags.extend(dice.one_in(6).then_some("&loss=0.1"));
    flags.extend((phy == Phy::Ah).then(|| dice.pick(&["&width=2", "&width=8"])));
    let goals = if rows.contains(",0.") { Goal::ALL } else { &Goal::ALL[..3] };
    let goal = if dice.one_in(2) { Goal::Fair } else { dice.pick(goals) };
    let is_morse = profile.driver == Driver::Morse;
    let mast = Mast::new(system, mode, is_morse, &flags).after(&earlier_settings(dice, system, mode, is_morse));
    Case {
        mast,
        profile,
        farthest_metres: metres.into_iter().max().unwrap().into(),
        options: format!("&goal={}", goal.word()),
    }
}

/// What someone has already set on the radio, wisely or not.
fn earlier_settings(dice: &mut Dice, system: System, mode: Mode, is_morse: bool) -> Vec<String> {
    let metres = dice.pick(&[1_000, 5_000, 14_000, 40_000]);
    let mut lines = Vec::from_iter((!dice.one_in(3)).then(|| match system {
        _ if is_morse => format!(
            "morse_cli -i wlan0 set ack_timeout_adjust {}",
            metres / 150 + if mode == Mode::Ap { 0 } else { 1_000 }
        ),
        System::OpenWrt => format!("uci set wireless.radio1.distance='{metres}'"),
        _ => format!("iw phy phy1 set distance {metres}"),
    }));
    let rts = if system == System::OpenWrt { "uci set wireless.radio1.rts='256'" } else { "iw phy phy1 set rts 256" };
    lines.extend(dice.one_in(4).then(|| rts.to_owned()));
    let options: [(&str, &[u32]); 5] = [
        ("tx_queue_data2_cwmin", &[3, 7, 31, 63]),
        ("tx_queue_data2_cwmax", &[255, 1_023]),
        ("tx_queue_data2_aifs", &[1, 7]),
        ("wmm_ac_be_cwmin", &[2, 3, 6]),
        ("wmm_ac_be_cwmax", &[6, 8]),
    ];
    for (option, values) in options {
        let value = dice.pick(values);
        lines.extend((mode == Mode::Ap && dice.one_in(5)).then(|| match system {
            System::OpenWrt if is_morse => format!("uci set wireless.default_radio1.{option}='{value}'"),
            System::OpenWrt => format!("uci add_list wireless.radio1.hostapd_options='{option}={value}'"),
            _ => format!("{option}={value}"),
        }));
    }
    lines
}

fn faults(Case { mast, profile, farthest_metres, options }: Case) -> Vec<String> {
    let today = mast.imported();
    let advice = advice(&(today.link() + &options));
    let mut faults = Vec::new();
    let mut require = |holds: bool, fault: &str| {
        faults.extend((!holds).then(|| format!("{fault}: {}{options}: {}", today.link(), advice.sentence())))
    };
    if advice.refusal.is_some() {
        let farthest_set =
            today.to_builder().parameter("set-distance", &format!("{}m", farthest_metres + 450.0)).build().unwrap();
        require(
            !all_busy(&farthest_set).keeps_timeout_margin() && lines(&advice).is_empty(),
            "it refuses a radio that can reach",
        );
        return faults;
    }
    let (mut mast, mut before, mut today_score) = (mast, today.clone(), fresh_score(advice.goal, &today, 100_000));
    for step in &advice.steps {
        mast = mast.after(&step.lines);
        let after = mast.imported();
        // The files hold a class where the advice gives metres.
        let mut changed = before.config.difference(&after.config);
        changed.retain(|&setting| {
            setting != Setting::Distance || before.config.distance.class() != after.config.distance.class()
        });
        require(
            changed.iter().all(|setting| step.changes.iter().any(|change| change.setting == *setting)),
            "the lines change more",
        );
        require(after.network == step.after.network, "the lines do not give the step's network");
        let floors = [
            (Setting::CwMin(Role::Hub), 15),
            (Setting::CwMin(Role::Client), 15),
            (Setting::CwMax(Role::Hub), 63),
            (Setting::CwMax(Role::Client), 1_023),
        ];
        require(
            floors.iter().all(|&(setting, floor)| {
                !changed.contains(&setting) || after.config.contention_value(setting) >= Some(floor)
            }),
            "a floor is broken",
        );
        let score = fresh_score(advice.goal, &after, 100_000);
        // A distance that falls short of a station is raised whatever that costs, and the later steps start from there.
        let fell_short =
            today.config.distance.metres() < Some(farthest_metres) || !all_busy(&today).keeps_timeout_margin();
        if step.is_needed && fell_short && advice.gain().share < 0.0 {
            today_score = score;
        }
        let gain = score.over(today_score);
        require(gain.share >= -HALF_WIDTHS * gain.error.max(step.gain.error), "a step is worse than today");
        require(covers(&after, profile, farthest_metres), "a step's distance falls short");
        before = after;
    }
    require(covers(&before, profile, farthest_metres) && all_busy(&before).acks_arrive(), "the distance falls short");
    let sets_distance =
        lines(&advice).first().is_none_or(|line| line.contains("distance") || line.contains("ack_timeout_adjust"));
    require(sets_distance || profile.control == DistanceControl::Nothing, "the distance is not first");
    faults
}

/// So that the timeouts of idle stations count too.
fn all_busy(scenario: &Scenario) -> Scenario {
    scenario.saturated_both_ways().unwrap()
}

fn covers(scenario: &Scenario, profile: &Profile, metres: f64) -> bool {
    profile.control == DistanceControl::Nothing
        || scenario.config.distance.class().is_some_and(|class| f64::from(class * 450) >= metres)
}

#[test]
fn random_radios_get_safe_advice() {
    let number = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let (first, count) = (number("ADVICE_SEED", 0), number("ADVICE_CASES", USUAL_CASES));
    let faults_of = |seed| faults(case(seed)).into_iter().map(move |fault| format!("seed {seed}: {fault}"));
    let all: Vec<String> = (first..first + count).flat_map(faults_of).inspect(|fault| eprintln!("{fault}")).collect();
    assert!(all.is_empty(), "{} faults in {count} cases", all.len());
}
