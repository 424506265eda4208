//! The warnings about signal levels, with their codes and sentences.

use std::fmt;

use super::FlowNames;
use crate::units::show_db;

#[derive(Clone, Debug, PartialEq)]
pub enum LevelWarning {
    /// This parameter is given, but no power or signal is.
    Unused(&'static str),
    /// The SNR is only `spare_db` above what the slowest rate needs, which is less than the margin.
    OutOfRange {
        flows: FlowNames,
        spare_db: f64,
        margin_db: f64,
    },
    /// The SNR is only `spare_db` above what the given rate needs. That may be negative.
    TooWeakForRate {
        flows: FlowNames,
        spare_db: f64,
        margin_db: f64,
    },
    /// The level this way is by the budget, although the other way is measured `db` above its own.
    BudgetInDoubt {
        flows: FlowNames,
        db: f64,
    },
    LineOfSight,
    SameBothWays(FlowNames),
    OthersAssumed,
    AnglesAssumed,
}

impl LevelWarning {
    pub fn code(&self) -> &'static str {
        match self {
            LevelWarning::Unused(_) => "unused-parameter",
            LevelWarning::OutOfRange { .. } => "out-of-range",
            LevelWarning::TooWeakForRate { .. } => "weak-signal",
            LevelWarning::BudgetInDoubt { .. } => "budget-in-doubt",
            LevelWarning::LineOfSight => "line-of-sight",
            LevelWarning::SameBothWays(_) | LevelWarning::OthersAssumed | LevelWarning::AnglesAssumed => {
                "levels-assumed"
            }
        }
    }
}

impl fmt::Display for LevelWarning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LevelWarning::Unused(name) => {
                write!(out, "No power or signal is given, so every frame is equally strong and {name} is not used.")
            }
            LevelWarning::OutOfRange { flows, spare_db, margin_db } => {
                let [short, margin] = [(margin_db - spare_db).max(0.1), *margin_db].map(show_db);
                write!(out, "The link {flows} is out of range by {short}, even at the slowest rate. That counts a margin of {margin}")?;
                out.write_str(if *spare_db < 0.0 { "." } else { ", without which it just works, as the figures show." })
            }
            LevelWarning::TooWeakForRate { flows, spare_db, .. } if *spare_db < 0.0 => write!(
                out,
                "The signal {flows} is {} too weak for its rate, so many or all of its frames are lost. Lower the rate of that data, ACK or RTS; in a table, the row's own rate counts.",
                show_db((-spare_db).max(0.1)),
            ),
            LevelWarning::TooWeakForRate { flows, spare_db, margin_db } => write!(
                out,
                "The signal {flows} has only {} to spare at its rate, which is less than the margin of {}. A real radio \
                 may lose more frames than these figures show.",
                show_db(*spare_db),
                show_db(*margin_db),
            ),
            LevelWarning::BudgetInDoubt { flows, db } => write!(
                out,
                "The level {flows} comes from the link budget, but the other way is measured {} {} its budget. Give both \
                 signal and down-signal, or correct gain and extra-loss.",
                show_db(db.abs()),
                if *db > 0.0 { "above" } else { "below" },
            ),
            LevelWarning::LineOfSight => out.write_str(
                "The link budget assumes a clear line of sight. Terrain, trees and fading are not modelled; extra-loss \
                 allows for them on a link.",
            ),
            LevelWarning::SameBothWays(flows) => {
                write!(out, "The level {flows} is not known, so it is taken from the one measured the other way.")
            }
            LevelWarning::OthersAssumed => out.write_str(
                "Where only measured levels are known, two stations with no link between them are taken to hear each \
                 other at the weaker of their own levels. If they have dishes, set hidden to yes.",
            ),
            LevelWarning::AnglesAssumed => out.write_str(
                "The stations have no places, so each link is taken to lie along both its beams, and every two nodes to \
                 make a triangle with the hub. Give places in a table of stations to see who really hears whom.",
            ),
        }
    }
}
