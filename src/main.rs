//! The `hennie` command.

fn main() -> std::process::ExitCode {
    hennie::cli::main()
}
