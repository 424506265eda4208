//! `slotwise solve --model simulation` against the plain simulator, each timed from its start to its exit. Unlike the
//! `simulation` part, this includes all that the command records and prints, such as the access delays.

use std::process::{Command, Stdio};

use crate::{REPEATS, STANDARD_WINDOWS, seconds};

const CYCLES: &str = "10000000";

pub fn whole_process() {
    println!(
        "\n`slotwise solve --model simulation` against the plain simulator, as whole processes of {CYCLES} cycles"
    );
    let Some(peer) = std::env::var_os("PLAIN_SIMULATOR") else { return println!("  no peer") };
    for (nodes, target) in [("2", "1.3x"), ("10", "1.8x")] {
        let mut ours = Command::new(env!("CARGO_BIN_EXE_slotwise"));
        ours.args(["solve", "--model", "simulation", "--nodes", nodes, "--cycles", CYCLES]);
        let mut plain = Command::new(&peer);
        let (m, seed) = ("0", "1");
        plain.args([nodes, m, CYCLES, seed]).args(STANDARD_WINDOWS.split(','));

        // The two take turns, so that a change in the machine's load affects both.
        let (mut our_time, mut plain_time) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..REPEATS {
            our_time = our_time.min(time_to_exit(&mut ours));
            plain_time = plain_time.min(time_to_exit(&mut plain));
        }
        println!(
            "  n = {nodes:<5} {:4.0} ms against {:4.0} ms  {:.2}x (target {target})",
            our_time * 1e3,
            plain_time * 1e3,
            plain_time / our_time
        );
    }
}

fn time_to_exit(command: &mut Command) -> f64 {
    seconds(|| assert!(command.stdout(Stdio::null()).status().expect("the program runs").success()))
}
