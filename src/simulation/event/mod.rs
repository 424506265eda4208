//! The event simulator: any stations and traffic, each station with its own view of the medium.

mod agenda;
mod countdown;
mod frame;
mod horizons;
mod ledger;
mod nav;
mod plan;
mod queue;
mod receiver;
