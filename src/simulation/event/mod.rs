//! The event simulator: any stations and traffic, each station with its own view of the medium.

mod frame;
mod plan;
mod receiver;
