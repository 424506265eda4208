//! Facts about radios: their PHYs, rates, frames and drivers.

pub mod driver;
mod frames;
mod modulation;
mod packing;
pub mod reception;
mod standard;
mod system;
#[cfg(test)]
mod tests;

pub use driver::Driver;
pub use frames::{BLOCK_ACK_WINDOW, ControlRates, FrameLimit, Frames, GivenTimes, Packets};
pub use modulation::{Mcs, Modulation, Rate};
pub use packing::{FrameSize, Packing};
pub use standard::{Band, Mode, Phy, Preamble, Rules, Scheduler, Standard};
pub use system::{ACCESS_POINT_CWMAX, LONGEST_TXOP, System, TXOP_UNIT};
