//! Reads the runs of ns-3 on networks of unequal stations, and says how far a solution is from one.

use serde_json::Value;
use slotwise::{FlowFigures, Scenario, Solution};

#[derive(Clone)]
pub struct Case(Value, Tolerances);

/// Those of `data/README.md`. The last is a share of the total.
#[derive(Clone, Copy)]
struct Tolerances {
    mbps: f64,
    gamma: f64,
    flow: f64,
}

pub fn cases(file: &str) -> Vec<Case> {
    let text = std::fs::read_to_string(format!("{}/tests/data/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let case = |line: &str| {
        let tolerances = match (!file.ends_with("networks.jsonl"), line.contains(",tcp")) {
            (true, has_tcp) => Tolerances { mbps: if has_tcp { 0.05 } else { 0.03 }, gamma: 0.04, flow: 0.03 },
            (false, has_tcp) => Tolerances { mbps: 0.025, gamma: if has_tcp { 0.04 } else { 0.02 }, flow: 0.02 },
        };
        Case(serde_json::from_str(line).unwrap(), tolerances)
    };
    text.lines().map(case).collect()
}

/// One figure's error, and the error that `data/README.md` allows it.
pub struct Comparison {
    pub figure: &'static str,
    pub what: String,
    pub error: f64,
    pub allowed: f64,
}

impl Comparison {
    pub fn is_met(&self) -> bool {
        self.error.abs() <= self.allowed
    }
}

fn number(object: &Value, key: &str) -> f64 {
    object[key].as_f64().unwrap_or_else(|| panic!("{key} is not a number in {object}"))
}

impl Case {
    pub fn name(&self) -> &str {
        self.0["case"].as_str().unwrap()
    }

    pub fn table(&self) -> &str {
        self.0["stations"].as_str().unwrap()
    }

    pub fn flag(&self, name: &str) -> Option<String> {
        self.0["flags"].get(name).map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned))
    }

    pub fn with_flag(mut self, name: &str, value: &str) -> Case {
        self.0["flags"][name] = value.into();
        self
    }

    /// With a new column that only the hub, in the first row, fills.
    pub fn with_hub_cell(mut self, column: &str, value: &str) -> Case {
        let cells = [column, value].into_iter().chain(std::iter::repeat(""));
        self.0["stations"] =
            self.table().lines().zip(cells).map(|(line, cell)| format!("{line},{cell}\n")).collect::<String>().into();
        self
    }

    pub fn scenario(&self, more: &[(&str, &str)]) -> Scenario {
        let names = self.0["flags"].as_object().unwrap().keys();
        let flags: Vec<_> = names.map(|name| (name, self.flag(name).unwrap())).collect();
        let flags: Vec<(&str, &str)> = flags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        Scenario::from_pairs(&[&flags, more, &[("stations", self.table())]].concat()).unwrap()
    }

    /// Errors in Mb/s are shares of the total, and those in delay shares of the delay.
    pub fn compare(&self, solution: &Solution) -> Vec<Comparison> {
        let total = number(&self.0, "mbps");
        let compare = |figure, of: &str, error, allowed| Comparison {
            figure,
            what: format!("{}: {figure} {of}", self.name()),
            error,
            allowed,
        };
        let Case(_, tolerances) = self;
        let mut comparisons = vec![
            compare("mbps", "in all", solution.mbps / total - 1.0, tolerances.mbps),
            compare("gamma", "in all", solution.gamma - number(&self.0, "gamma"), tolerances.gamma),
        ];
        let flows = self.0["flows"].as_array().unwrap();
        assert_eq!(solution.flows.len(), flows.len(), "{}", self.name());
        for expected in flows {
            let is_same = |flow: &&FlowFigures| expected["from"] == flow.from && expected["to"] == flow.to;
            let flow = solution.flows.iter().find(is_same).unwrap();
            let of = format!("from {} to {}", flow.from, flow.to);
            // A share of the total alone would let a starved flow pass at zero.
            let own = number(expected, "mbps");
            let allowed = 3.0 * number(expected, "mbps_se") + f64::min(0.3 * own, tolerances.flow * total);
            comparisons.push(compare("flow", &of, (flow.mbps - own) / total, allowed / total));
            assert_eq!(flow.signal_dbm.is_some(), expected.get("signal_dbm").is_some(), "{} {of}", self.name());
            if let Some(dbm) = flow.signal_dbm {
                comparisons.push(compare("signal", &of, dbm - number(expected, "signal_dbm"), 0.1));
            }
            assert_eq!(flow.delay_ms.is_some(), expected.get("delay_ms").is_some(), "{} {of}", self.name());
            if let Some(delay) = flow.delay_ms {
                comparisons.push(compare("delay", &of, delay / number(expected, "delay_ms") - 1.0, 0.15));
            }
        }
        comparisons
    }
}
