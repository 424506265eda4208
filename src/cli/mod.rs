//! The `slotwise` command. This module is the program's own, and no part of the library's stable interface.

mod commands;
mod files;
mod flags;
mod headings;
mod output;
mod progress;
mod records;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use flags::Invocation;

const BAD_INPUT: u8 = 2;

pub fn run() -> ExitCode {
    let outcome = match Invocation::from_arguments() {
        Ok(invocation) => commands::run(&invocation).map_err(|error| error.to_string()),
        Err(error) if error.use_stderr() => Err(flags::one_line(&error)),
        Err(help) => Ok(help.to_string()),
    };
    match outcome.map(|text| std::io::stdout().write_all(text.as_bytes())) {
        Err(message) => {
            eprintln!("slotwise: {message}");
            ExitCode::from(BAD_INPUT)
        }
        // A reader such as `head` may stop early.
        Ok(Err(error)) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("slotwise: could not write the result: {error}");
            ExitCode::FAILURE
        }
        Ok(_) => ExitCode::SUCCESS,
    }
}
