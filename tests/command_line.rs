//! The `slotwise` command, as a user runs it.
#![cfg(feature = "cli")]

use std::process::{Command, Output};

use serde_json::{Value, json};

fn run(arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_slotwise")).args(arguments.split_whitespace()).output().unwrap()
}

fn printed(arguments: &str) -> String {
    let output = run(arguments);
    assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn json_of(arguments: &str) -> Value {
    serde_json::from_str(&printed(&format!("{arguments} --json"))).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn solve_gives_every_key_with_null_where_a_model_has_no_value() {
    let exact = json_of("solve --nodes 2 --delay 140us --frame 100");
    let keys =
        ["gamma", "theta", "mbps", "mbps_per_node", "beta", "beta_s", "beta_c", "beta_d", "run_length", "drop", "jain"];
    assert!(keys.iter().all(|&key| exact[key].is_f64()), "{exact}");
    assert_eq!([&exact["model"], &exact["m"], &exact["warnings"]], [&json!("exact"), &json!(7), &json!([])]);
    assert_eq!(json_of("solve --model bianchi").get("beta_d"), Some(&Value::Null));
    let simulated = json_of("solve --nodes 3 --cycles 1e4");
    assert!(
        simulated["model"] == "simulation" && simulated["cycles"] == 10_000 && number(&simulated["theta_ci"]) > 0.0
    );
}

#[test]
fn a_link_stands_for_its_flags_and_flags_override_it() {
    let link = printed("link --distance 42KM --windows 2;64 --view slot");
    assert_eq!(link, "#v=1&distance=42km&windows=2,64&view=slot\n");
    let from_link = json_of(&format!("solve https://example.org/{link} --delay 20"));
    assert_eq!(from_link, json_of("solve --delay 20 --means 1.5,32.5"));
}

#[test]
fn a_sweep_by_a_second_parameter_gives_what_solve_does_for_each_cell() {
    let cells =
        json_of("sweep --phy 11a --layout link --over distance --values 5km,20km --by slot --by-values 9,30,60");
    assert_eq!(cells.as_array().unwrap().len(), 6);
    for cell in cells.as_array().unwrap() {
        let alone = json_of(&format!(
            "solve --phy 11a --layout link --distance {}km --slot {}",
            cell["value"], cell["by_value"]
        ));
        assert_eq!([&cell["mbps"], &cell["gamma"]], [&alone["mbps"], &alone["gamma"]], "{cell}");
    }
    let csv = printed("sweep --over nodes --values 2 --by first-window --by-values 8 --csv");
    assert!(csv.starts_with("nodes,first_window,value,by_value,"), "{csv}");
}

#[test]
fn sweep_gives_a_row_for_each_value_in_every_format() {
    let rows = json_of("sweep --over nodes --values 2..10 --model renewal");
    assert_eq!(
        rows.as_array().unwrap().iter().map(|row| row["nodes"].as_u64().unwrap()).collect::<Vec<_>>(),
        Vec::from_iter(2..=10)
    );
    assert_eq!(rows[3]["gamma"], json_of("solve --nodes 5 --model renewal")["gamma"]);
    let csv = printed("sweep --over distance --values 0..3km --csv");
    assert!(csv.starts_with("distance_km,value,model,") && csv.lines().count() == 5, "{csv}");
    assert!(printed("sweep --over first-window --values 8,16").lines().nth(2).unwrap().starts_with("16 "));
}

#[test]
fn tables_are_headed_with_words_and_units_and_not_with_keys() {
    let cases = [
        ("sweep --over distance --values 1km", ["Distance (km)", "Collisions (γ)"]),
        ("tune-slot --delay 20", ["Slot (µs)", "Throughput (Mb/s)"]),
        ("fairness --cycles 1e4", ["Run length", "Jain's index"]),
    ];
    for (arguments, wanted) in cases {
        let text = printed(arguments);
        let headings = text.lines().next().unwrap();
        assert!(wanted.iter().all(|heading| headings.contains(heading)), "{headings}");
        assert!(["gamma", "mbps", "run_length"].iter().all(|key| !headings.contains(key)), "{headings}");
    }
}

#[test]
fn the_tuners_pick_what_the_paper_does_with_its_model() {
    let first_window = |model| {
        json_of(&format!("tune-backoff --delay 200 --max-run-length 3 --family min-window --model {model}"))["best"]["windows"][0].clone()
    };
    assert_eq!([first_window("renewal"), first_window("exact")], [128, 64]);
    let best_m = |delay| {
        number(&json_of(&format!("tune-slot --min-slot 1 --max-m 14 --delay {delay} --model renewal"))["best"]["m"])
    };
    assert!(best_m(110) <= 1.0 && best_m(120) >= 10.0);
}

#[test]
fn a_tuner_says_when_nothing_meets_the_limit() {
    let tuned = json_of("tune-slot --delay 100 --max-run-length 1.01");
    assert!(
        tuned["best"].is_null() && tuned["nearest"]["slot_us"] == 101 && tuned["candidates"][0]["slot_us"] == 9,
        "{tuned}"
    );
    assert!(printed("tune-backoff --phy 11n --settable --family min-window").contains("wmm_ac_be_cwmin="));
}

#[test]
fn fairness_gives_each_models_figures_and_a_verdict() {
    let fairness = json_of("fairness --delay 140 --cycles 2e5");
    let [exact, simulated, _] = &fairness["models"].as_array().unwrap()[..] else { panic!("{fairness}") };
    assert!((number(&exact["jain_100"]) - number(&simulated["jain_100"])).abs() < 0.01);
    assert!(
        fairness["bianchi_safe"] == false
            && number(&fairness["access_delay_p99_us"]) > number(&fairness["access_delay_mean_us"])
    );
}

#[test]
fn bad_input_gets_one_line_and_status_2() {
    let cases = [
        ("solve --nodes 0", "nodes: \"0\" is out of range; allowed: a whole number from 1 to 10000"),
        ("solve --delay -5us", "delay: "),
        ("solve --delay 1 --distance 1km", "conflicts"),
        ("solve --nodes", "--nodes"),
        ("solve --nodez 3", "--nodes"),
        ("solve --nss 2", "did you mean --streams?"),
        ("solve --difs 34", "did you mean --aifsn?"),
        ("solve --stages 5", "did you mean --attempts?"),
        ("solve --beacon 100", "beacons are not modelled"),
        ("solve #v=1&beacon=100", "beacons are not modelled"),
        ("solve --colour red", "unknown flag; see"),
        ("solve --over nodes", "allowed with sweep"),
        ("solve #v=9", "newer"),
        ("solve --nodes 3 --model exact", "one or two nodes"),
        ("sweep --over colour", "over: "),
        ("sweep --over distance --by m", "by: it sets the same thing"),
        ("sweep --layout link --over nodes --values 2,5 --by slot", "nodes: "),
        ("sweep --by-values 1..3", "by-values: it needs a second parameter"),
        ("sweep --over nodes --values 1..200 --by slot --by-values 1..200", "make 40000 cells; allowed: up to 10000"),
        ("sweep --over delay --values 1000 --by slot --by-values 1,9", "at delay 1000 µs, slot 1 µs"),
        ("sweep --over nodes --values 1..1e9", "values: "),
        ("tune-slot --nodes 3 --model exact", "one or two nodes"),
        ("tune-slot --phy 11a --distance 200km --driver round-trip --settable", "settable: "),
        ("link --rate fast", "rate: "),
        ("", "subcommand"),
    ];
    for (arguments, cause) in cases {
        let output = run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && output.stdout.is_empty(), "{arguments}");
        assert!(message.lines().count() == 1 && message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn output_names_the_phy_rate_and_rules_that_it_used() {
    let flags = "--layout link --distance 10km --rate 54";
    for command in
        ["solve", "sweep --values 1km", "tune-slot", "tune-backoff --family min-window", "fairness --cycles 1e4"]
    {
        assert!(
            printed(&format!("{command} {flags}")).contains("the paper's PHY at 54 Mb/s, under the paper's rules"),
            "{command}"
        );
    }
    let solution = json_of("solve --phy 11n");
    assert_eq!([&solution["phy"], &solution["rate"], &solution["rules"]], [&json!("11n"), &json!(65), &json!("edca")]);
}

#[test]
fn a_repeated_flag_takes_the_last_value_and_says_so() {
    let twice = json_of("solve --cwmin 7 --cwmin 15");
    assert_eq!(
        (&twice["gamma"], &twice["warning_codes"]),
        (&json_of("solve --cwmin 15")["gamma"], &json!(["repeated"]))
    );
    assert_eq!(json_of("sweep --values 2 --cwmin 7 --cwmin 15")[0]["warning_codes"], json!(["repeated"]));
    assert_eq!(json_of("tune-slot --max-m 1 --max-m 2")["warning_codes"], json!(["repeated"]));
}

#[test]
fn lost_acks_have_their_code() {
    let solution = json_of("solve --phy 11a --layout link --distance 10km --ack-timeout 50 --cycles 1e4");
    assert!(solution["warning_codes"].as_array().unwrap().contains(&json!("ack-timeout")), "{solution}");
}

#[test]
fn a_swept_slot_is_the_one_asked_for_with_the_slot_on_the_air_beside_it() {
    let rows = json_of("sweep --phy 11a --layout link --distance 10km --driver round-trip --over slot --values 9,20");
    assert_eq!(
        [0, 1].map(|row| ["slot_us", "slot_on_air_us"].map(|key| number(&rows[row][key]))),
        [[9.0, 78.0], [20.0, 89.0]]
    );
}

#[test]
fn the_readmes_example_sets_the_distance_first() {
    let example = include_str!("../README.md").lines().find_map(|line| line.trim().strip_prefix("slotwise ")).unwrap();
    let advice = json_of(example);
    assert_eq!(advice["steps"][0]["changes"], serde_json::json!(["set-distance"]));
    assert_eq!(advice["steps"][0]["lines"][1], "uci set wireless.radio0.distance='10350'");
    assert_eq!(
        (&advice["steps"][0]["link"], &advice["warning_codes"]),
        (&advice["best"]["link"], &serde_json::json!([]))
    );
}

#[test]
fn solve_lists_the_stock_defaults_and_the_tuners_say_what_they_are() {
    assert_eq!(json_of("solve --driver mt7603 --system linux --mode mesh --cycles 1000")["defaults"][4], "12 attempts");
    assert!(json_of("tune-backoff --family min-window")["note"].as_str().unwrap().contains("research tool"));
}

#[test]
fn a_sweep_supplies_the_distance_or_the_power_that_a_budget_lacks() {
    let sweep = |flags: &str| {
        let rows = json_of(&format!("sweep --phy 11a --rate auto --gain 16 --layout link --cycles 200 {flags}"));
        rows.as_array().unwrap().iter().map(|row| number(&row["flows"][0]["rate"])).collect::<Vec<_>>()
    };
    assert_eq!(sweep("--power 20 --over distance --values 1km,10km"), [54.0, 36.0]);
    assert_eq!(sweep("--distance 10km --over power --values -5,100mW"), [6.0, 36.0]);
}

#[test]
fn a_sweep_says_where_a_link_runs_out_of_range_and_why_it_cannot_begin_at_zero() {
    let sweep = "sweep --phy 11a --rate auto --power 20 --gain 12 --layout link --cycles 200 --over distance --values";
    let text = printed(&format!("{sweep} 5km,40km,50km"));
    assert!(
        text.contains("SNR (dB)")
            && text.contains("At 40 km, the first of 2 such rows: The link")
            && text.matches("out of range").count() == 1
            && text.contains("at the rate auto"),
        "{text}"
    );
    assert!(String::from_utf8(run(&format!("{sweep} 0..40km:10")).stderr).unwrap().contains("begin above 0"));
}
