//! How many packets a TCP sender may have in flight: a fixed number, or CUBIC's congestion window (RFC 9438).
//!
//! The sender learns of a loss at once, as it nearly does when the packets behind a dropped one go on arriving. There is
//! no retransmission timeout.

use crate::time::Instant;

/// The constants of RFC 9438. A loss multiplies the window by `BETA`, and `C` is in packets per second cubed.
const BETA: f64 = 0.7;
const C: f64 = 0.4;
/// The growth in a round trip that gives CUBIC the throughput of Reno, which halves its window and grows by 1.
const RENO_FRIENDLY_GROWTH: f64 = 3.0 * (1.0 - BETA) / (1.0 + BETA);
/// Outside slow start the window grows by at most half in a round trip.
const MOST_GROWTH_PER_PACKET: f64 = 0.5;
const INITIAL_WINDOW: f64 = 10.0;
/// The receiver acknowledges only every second packet, so a smaller window would never open again.
pub const LEAST_WINDOW: u64 = 2;

#[derive(Clone, Copy, Default)]
pub struct TcpSender {
    /// Packets that are neither acknowledged nor known to be lost.
    pub in_flight: u64,
    /// The window in packets, and its whole part.
    window: f64,
    whole_window: u64,
    largest_window: f64,
    reacts_to_loss: bool,
    /// How many of the packets that were in flight at the last cut still are. Their loss causes no further cut.
    sent_before_cut: u64,
    /// There is none in slow start.
    last_cut: Option<Cut>,
}

#[derive(Clone, Copy)]
struct Cut {
    at: Instant,
    window_before: f64,
    /// The window at which the cubic curve levels off, W_max, and the seconds that it takes to get there, K.
    plateau: f64,
    seconds_to_plateau: f64,
    /// The window that Reno would have, W_est.
    reno_window: f64,
}

impl TcpSender {
    pub fn new(largest_window: u64, reacts_to_loss: bool) -> TcpSender {
        let largest_window = largest_window as f64;
        let window = if reacts_to_loss { INITIAL_WINDOW.min(largest_window) } else { largest_window };
        TcpSender { window, whole_window: window as u64, largest_window, reacts_to_loss, ..TcpSender::default() }
    }

    /// Takes the packets that the window has room for.
    #[inline]
    pub fn release(&mut self) -> u64 {
        let room = self.whole_window.saturating_sub(self.in_flight);
        self.in_flight += room;
        room
    }

    #[inline]
    pub fn acknowledge(&mut self, packets: u64, now: Instant) {
        self.in_flight -= packets;
        if self.sent_before_cut > 0 {
            self.sent_before_cut = self.sent_before_cut.saturating_sub(packets);
        } else if self.window < self.largest_window {
            self.window = self.grown(packets as f64, now).min(self.largest_window);
            self.whole_window = self.window as u64;
        }
    }

    fn grown(&mut self, packets: f64, now: Instant) -> f64 {
        let Some(cut) = &mut self.last_cut else { return self.window + packets };
        let growth = if cut.reno_window < cut.window_before { RENO_FRIENDLY_GROWTH } else { 1.0 };
        cut.reno_window += growth * packets / self.window;
        let past_plateau = (now - cut.at).nanos_f64() / 1e9 - cut.seconds_to_plateau;
        let cubic = cut.plateau + C * past_plateau * past_plateau * past_plateau;
        cubic.clamp(self.window, self.window + MOST_GROWTH_PER_PACKET * packets).max(cut.reno_window)
    }

    pub fn lose(&mut self, now: Instant) {
        self.in_flight -= 1;
        if self.sent_before_cut > 0 {
            self.sent_before_cut -= 1;
        } else if self.reacts_to_loss {
            let window_before = self.window;
            // Fast convergence: a sender that keeps losing ground aims lower, to make room for a new one.
            let is_shrinking = self.last_cut.is_some_and(|cut| window_before < cut.plateau);
            let plateau = if is_shrinking { window_before * (1.0 + BETA) / 2.0 } else { window_before };
            self.window = (BETA * window_before).max(LEAST_WINDOW as f64);
            self.whole_window = self.window as u64;
            let seconds_to_plateau = libm::cbrt((plateau - self.window) / C);
            self.last_cut = Some(Cut { at: now, window_before, plateau, seconds_to_plateau, reno_window: self.window });
            self.sent_before_cut = self.in_flight;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::Duration;

    /// Has the whole window acknowledged at this time.
    fn round_trip(sender: &mut TcpSender, millis: i64) {
        for _ in 0..sender.release() {
            sender.acknowledge(1, Instant::START + Duration::from_millis(millis));
        }
    }

    #[test]
    fn the_window_doubles_until_a_loss_is_cut_once_for_a_burst_and_follows_the_cubic_back() {
        let mut sender = TcpSender::new(10_000, true);
        (0..5).for_each(|_| round_trip(&mut sender, 0));
        assert_eq!(sender.release(), 320);
        (0..3).for_each(|_| sender.lose(Instant::START));
        sender.acknowledge(317, Instant::START);
        assert_eq!(sender.window, 0.7 * 320.0);
        // K is the cube root of 96 / 0.4, or 6.214 seconds.
        for (millis, expected) in [(2_000, 290.1), (6_214, 320.0), (10_000, 341.7)] {
            round_trip(&mut sender, millis);
            assert!((sender.window - expected).abs() < 0.1, "{} at {millis} ms", sender.window);
        }
    }

    /// The square-root law of Mathis, Semke, Mahdavi and Ott (1997), which CUBIC is to match (RFC 9438, 4.3).
    #[test]
    fn one_loss_in_every_so_many_packets_gives_a_mean_window_of_1_22_times_their_root() {
        for packets in [10_000u64, 40_000] {
            let (mut sender, mut round_trips) = (TcpSender::new(1_000, true), 0.0);
            for sent in 1..=60 * packets {
                sender.release();
                round_trips += if sent > 30 * packets { 1.0 / sender.window } else { 0.0 };
                // With no time passing, the cubic curve stays below Reno's window.
                if sent % packets == 0 { sender.lose(Instant::START) } else { sender.acknowledge(1, Instant::START) }
            }
            let constant = (30 * packets) as f64 / round_trips / (packets as f64).sqrt();
            assert!((constant / 1.5f64.sqrt() - 1.0).abs() < 0.03, "{constant}");
        }
    }

    #[test]
    fn a_fixed_window_sends_a_lost_packet_again_and_stays_as_it_is() {
        let mut sender = TcpSender::new(90, false);
        assert_eq!(sender.release(), 90);
        sender.lose(Instant::START);
        sender.acknowledge(2, Instant::START);
        assert_eq!(sender.release(), 3);
    }
}
