//! The `hennie` command, whose code is the library's private module `cli`.

fn main() -> std::process::ExitCode {
    hennie::run_command()
}
