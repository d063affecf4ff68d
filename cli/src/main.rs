//! The `savespec` command.

fn main() -> std::process::ExitCode {
    savespec_cli::Program::savespec().run()
}
