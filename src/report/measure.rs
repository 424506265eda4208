//! The figures of a solution that can be plotted, each with its name and explanation.

use super::difference::difference;
use crate::parameters::MapMeasure;

use crate::chart::{Axis, Chart, Ink, Point, Series, Style};
use crate::choice::Choice;
use crate::network::Model;
use crate::scenario::Scenario;
use crate::solution::Solution;
use crate::study::search::Candidate;

pub const PINNED: &str = "Pinned";

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Mbps,
    Theta,
    Gamma,
    RunLength,
    Drop,
    Beta,
    BetaS,
    BetaC,
    BetaD,
}

impl From<MapMeasure> for Measure {
    fn from(measure: MapMeasure) -> Measure {
        match measure {
            MapMeasure::Mbps => Measure::Mbps,
            MapMeasure::Theta => Measure::Theta,
            MapMeasure::Gamma => Measure::Gamma,
            MapMeasure::Beta => Measure::Beta,
            MapMeasure::RunLength => Measure::RunLength,
        }
    }
}

impl Measure {
    pub fn throughput(scenario: &Scenario) -> Measure {
        scenario.usual_measure().into()
    }

    /// The chart's id and title, the axis's label, and one line of explanation.
    fn words(self) -> [&'static str; 4] {
        match self {
            Measure::Mbps => ["mbps", "Throughput", "Mb/s", "Payload delivered by all stations together."],
            Measure::Theta => ["theta", "Channel use Θ", "Θ", "The share of time that delivers data."],
            Measure::Gamma => ["gamma", "Collision probability γ", "γ", "The share of attempts that fail."],
            Measure::RunLength => {
                ["run-length", "Run length", "Mean run", "Successes in a row by one node, on average."]
            }
            Measure::Drop => {
                ["drop", "Drop probability", "Share dropped", "Packets given up after their last attempt."]
            }
            Measure::Beta => ["beta", "Attempt rate β", "Attempts per slot", "Attempts for each slot counted down."],
            Measure::BetaS => {
                ["beta-s", "Rate after a success β_s", "Per slot", "The attempt rate of the node that just won."]
            }
            Measure::BetaC => {
                ["beta-c", "Rate after a collision β_c", "Per slot", "The attempt rate of a node that just failed."]
            }
            Measure::BetaD => {
                ["beta-d", "Rate once interrupted β_d", "Per slot", "The attempt rate of a node that had to freeze."]
            }
        }
    }

    /// The value, and half the width of its 95% interval.
    pub fn of(self, solution: &Solution) -> (Option<f64>, Option<f64>) {
        match self {
            Measure::Mbps => (Some(solution.mbps), solution.mbps_ci),
            Measure::Theta => (Some(solution.theta), solution.theta_ci),
            Measure::Gamma => (Some(solution.gamma), solution.gamma_ci),
            Measure::RunLength => (solution.run_length, solution.run_length_ci),
            Measure::Drop => (Some(solution.drop), None),
            Measure::Beta => (Some(solution.beta), None),
            Measure::BetaS => (solution.beta_s, None),
            Measure::BetaC => (solution.beta_c, None),
            Measure::BetaD => (solution.beta_d, None),
        }
    }

    pub fn axis(self) -> Axis {
        let axis = Axis::new(self.words()[2]);
        match self {
            Measure::Mbps | Measure::Theta => axis,
            Measure::Gamma | Measure::Drop => axis.including_zero(),
            _ => axis.log(),
        }
    }

    pub fn chart(self, x: Axis) -> Chart {
        let [id, title, _, help] = self.words();
        Chart::new(id, title, help, x, self.axis())
    }

    pub fn point(self, x: f64, solution: Option<&Solution>) -> Point {
        let (y, error) = solution.map_or((None, None), |solution| self.of(solution));
        Point { error, ..Point::new(x, y) }
    }

    /// A point for a tuner's candidate. Clicking it changes the `present` scenario to the candidate's.
    pub fn candidate_point(self, x: f64, present: &Scenario, candidate: &Candidate, note: String) -> Point {
        let difference = Some(difference(present, &candidate.scenario));
        Point { note: Some(note), difference, ..self.point(x, Some(&candidate.solution)) }
    }
}

/// A model's series in its own colour: points for the simulation, dashes for the constant-rate models.
pub fn model_series(model: Model, points: impl IntoIterator<Item = Point>) -> Series {
    let style = match model {
        Model::Simulation => Style::Dots,
        Model::Exact | Model::Renewal => Style::Line,
        _ => Style::Dashed,
    };
    Series::new(model.label(), Ink::of(model), style, points)
}

pub fn pinned_series(style: Style, points: impl IntoIterator<Item = Point>) -> Series {
    Series::new(PINNED, Ink::Green, style, points)
}

/// The models to show side by side, the least accurate first. With no propagation delay `window` is the same as
/// Bianchi's model, so it is left out.
pub fn models_to_show(scenario: &Scenario, has_delay: bool) -> impl Iterator<Item = Model> {
    Model::ALL.iter().copied().filter(move |&model| match model {
        _ if scenario.run.model == Some(model) => true,
        Model::Poisson => false,
        Model::Window => has_delay,
        _ => true,
    })
}
