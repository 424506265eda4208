//! Makes one station from the scenario's parameters, those of its role, and the cells of its own row.

use super::Radio;
use super::system::gives_cap;
use crate::config::{Contention, Role};
use crate::network::{Backoff, Flow, Station, StationId};
use crate::parameters::{Cause, InputError, Key, Value, Values};
use crate::radio::{Rules, TXOP_UNIT};
use crate::scenario::BackoffRule;
use crate::time::Duration;

/// Each parameter of the hubs alone, and the parameter that it replaces for them.
pub const HUB_KEYS: [(Key, Key); 4] =
    [(Key::HubCwMin, Key::CwMin), (Key::HubCwMax, Key::CwMax), (Key::HubAifsn, Key::Aifsn), (Key::HubTxop, Key::Txop)];

/// The settings of every station whose row does not override them.
#[derive(Clone, Copy)]
pub struct SharedSettings<'a> {
    pub values: &'a Values,
    pub radio: &'a Radio,
    pub backoff: &'a Backoff,
    pub backoff_rule: BackoffRule,
    pub flows: &'a [Flow],
}

pub struct ResolvedStation {
    pub station: Station,
    pub role: Role,
    pub contention: Contention,
}

impl SharedSettings<'_> {
    /// A hub whose row sets nothing. An error in one of the `hub-` parameters is reported against it.
    pub fn hub(self, name: &str) -> Result<ResolvedStation, InputError> {
        self.station(0, name, Role::Hub, &Values::default()).map_err(|error| match error.field() == Key::Txop.name() {
            true if self.values.has(Key::HubTxop) => InputError::new(Key::HubTxop, error.cause),
            true => error,
            false => InputError::new(Key::HubCwMax, error.cause),
        })
    }

    pub fn station(self, id: StationId, name: &str, role: Role, cells: &Values) -> Result<ResolvedStation, InputError> {
        let of_hub = (role == Role::Hub).then(|| self.with_stock_cap(self.hub_cells().overlaid(cells)));
        let own = of_hub.as_ref().unwrap_or(cells);
        let (windows, backoff_rule) = self.windows(own)?;
        let aifsn = own.get(Key::Aifsn).unwrap_or(self.radio.aifsn);
        let backoff = Backoff { windows, draw: self.backoff.draw };
        let backoff_rule = backoff_rule.unwrap_or_else(|| BackoffRule::doubling(&backoff.windows));
        let doubles = backoff_rule.doubles_to(&backoff.windows);
        let txop = self.txop(own, role)?;
        let contention = Contention {
            cwmin: doubles.then_some(backoff_rule.first - 1),
            cwmax: doubles.then_some(backoff_rule.cap - 1),
            aifsn: Some(aifsn),
            txop_micros: Some(txop.micros() as u32),
        };
        let rts_threshold = self.rts_threshold(id, own);
        let station = Station { name: name.into(), copies: 1, backoff, aifsn, rts_threshold, txop };
        Ok(ResolvedStation { station, role, contention })
    }

    fn txop(self, own: &Values, role: Role) -> Result<Duration, InputError> {
        let radio = self.radio;
        let Some(txop) = own.get::<Duration>(Key::Txop).or(self.values.get(Key::Txop)) else {
            let stock = radio.system.txop(radio.mode, role == Role::Hub, radio.profile(), &radio.standard);
            return Ok(if radio.access.rules == Rules::Edca { stock } else { Duration::ZERO });
        };
        match radio.access.rules {
            _ if txop.is_zero() => Ok(txop),
            _ if txop < TXOP_UNIT => Err(InputError::new(Key::Txop, Cause::TxopTooShort(txop))),
            Rules::Edca => Ok(txop),
            Rules::Dcf | Rules::Paper => Err(InputError::new(Key::Txop, Cause::NeedsEdca("a TXOP"))),
        }
    }

    fn rts_threshold(self, id: StationId, own: &Values) -> Option<u32> {
        match own.value(Key::Rts).or(self.values.value(Key::Rts)) {
            Some(Value::Whole(bytes)) => Some(*bytes as u32),
            Some(word) => (*word == Value::Named("yes")).then_some(0),
            None => {
                let mut own_flows = self.flows.iter().filter(|flow| [flow.from, flow.to].contains(&id));
                own_flows.find_map(|flow| self.radio.unasked_rts_threshold(flow))
            }
        }
    }

    /// The `hub-` parameters, as if they were cells in the hub's row.
    fn hub_cells(self) -> Values {
        let given = HUB_KEYS.into_iter().filter_map(|(hubs, key)| Some((key, self.values.value(hubs)?.clone())));
        given.fold(Values::default(), |cells, (key, value)| cells.with(key, value))
    }

    /// Gives the hub a stock access point's default CWmax, unless the user has set one for the hub or for all stations.
    fn with_stock_cap(self, own: Values) -> Values {
        let SharedSettings { values, radio, backoff_rule, .. } = self;
        let is_unset = !gives_cap(values) && !gives_cap(&own);
        let Some(cwmax) = radio.system.hub_cwmax(radio.mode, radio.profile()).filter(|_| is_unset) else { return own };
        let cwmin = own.get(Key::CwMin).unwrap_or(backoff_rule.first - 1);
        own.with(Key::CwMax, Value::Whole(cwmax.max(cwmin).into()))
    }

    /// A station's windows and the rule that gives them. There is no rule if they were given as a list.
    fn windows(self, own: &Values) -> Result<(Vec<u32>, Option<BackoffRule>), InputError> {
        let (usual, attempts) = (&self.backoff.windows, own.get::<u32>(Key::Attempts));
        Ok(match (own.windows(Key::Windows), own.get::<u32>(Key::CwMin), own.get::<u32>(Key::CwMax)) {
            (Some(windows), ..) => (windows.to_vec(), None),
            (None, None, None) if attempts.is_none() => (usual.clone(), Some(self.backoff_rule)),
            (None, None, None) if self.backoff_rule.windows() != *usual => {
                let stages = attempts.map_or(usual.len(), |attempts| attempts as usize);
                ((0..stages).map(|stage| usual[stage.min(usual.len() - 1)]).collect(), None)
            }
            (None, cwmin, cwmax) => {
                let backoff_rule =
                    self.backoff_rule.starting_at(cwmin.map_or(self.backoff_rule.first, |cwmin| cwmin + 1));
                let cap = cwmax.map_or(backoff_rule.cap, |cwmax| cwmax + 1);
                if cap < backoff_rule.first {
                    let cause = Cause::CwMaxBelowCwMin { cwmin: backoff_rule.first - 1, cwmax: cap - 1 };
                    return Err(InputError::new(Key::CwMax, cause));
                }
                let backoff_rule =
                    BackoffRule { cap, attempts: attempts.unwrap_or(backoff_rule.attempts), ..backoff_rule };
                (backoff_rule.windows(), Some(backoff_rule))
            }
        })
    }
}
