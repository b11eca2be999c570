fn main() -> std::process::ExitCode {
    parsegrade::run()
}
