fn main() -> std::process::ExitCode {
    slotwise::cli::run()
}
