//! The headings of the terminal's tables. They are for people; JSON and CSV use the keys themselves.

use crate::text::capitalised;

/// The heading of the column that holds a record's `key`.
pub fn heading(key: &str) -> String {
    let words = match key {
        // Half the width of the 95% interval of the figure to its left.
        _ if key.ends_with("_ci") => "±",

        // What a sweep or a tuner varies.
        "distance_km" => "Distance (km)",
        "delay_us" => "Delay (µs)",
        "m" => "Vulnerable slots (m)",
        "slot_us" => "Slot (µs)",
        "slot_on_air_us" => "Slot on air (µs)",
        "payload" => "Payload (bytes)",
        "amsdu" => "A-MSDU (packets)",
        "txop_us" => "TXOP (µs)",
        "hub_txop_us" => "Hub's TXOP (µs)",
        "rts" => "RTS threshold (bytes)",
        "rts_rate" => "RTS rate (Mb/s)",
        "tcp_window" => "TCP window (bytes)",
        "power_dbm" => "Power (dBm)",
        "load" | "offered" => "Load (Mb/s)",

        // The whole network.
        "gamma" => "Collisions (γ)",
        "theta" => "Channel use (Θ)",
        "mbps" => "Throughput (Mb/s)",
        "weakest_mbps" => "Weakest flow (Mb/s)",
        "beta" => "Attempt rate (β)",
        "beta_s" => "β, success",
        "beta_c" => "β, collision",
        "beta_d" => "β, interrupted",
        "drop" => "Dropped",

        // Fairness.
        "run_length" => "Run length",
        "r11" => "Wins again",
        "kl_bits" => "KL distance (bits)",
        "beta_d_over_beta_s" => "β_d/β_s",
        "jain" => "Jain's index",
        "jain_100" => "Jain, 100 cycles",
        "jain_1000" => "Jain, 1000 cycles",

        // Flows and stations.
        "name" => "Station",
        "rate" => "Rate (Mb/s)",
        "signal_dbm" => "Signal (dBm)",
        "snr_db" => "SNR (dB)",
        "delay_ms" => "Delay (ms)",
        "delay_p99_ms" => "Delay, 99% (ms)",
        "access_delay_p99_ms" => "Wait, 99% (ms)",
        "rtt_ms" => "TCP round trip (ms)",
        "rtt_ms_now" => "TCP round trip now (ms)",
        "mbps_now" => "Now (Mb/s)",
        "mbps_advised" => "Advised (Mb/s)",
        "delay_p99_ms_now" => "Delay now, 99% (ms)",

        // Such keys as `from`, `nodes` and `first_window` are plain words already.
        _ => return capitalised(&key.replace('_', " ")),
    };
    words.to_owned()
}
