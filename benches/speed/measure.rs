//! Times whole processes.

use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub fn command(folder: &Path, program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).args(arguments).stdin(Stdio::null());
    command
}

pub fn parsegrade(folder: &Path, arguments: &[&str]) -> Command {
    command(folder, env!("CARGO_BIN_EXE_parsegrade"), arguments)
}

pub fn stdout(mut command: Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn median(runs: usize, mut once: impl FnMut() -> Duration) -> Duration {
    let mut times: Vec<_> = (0..runs).map(|_| once()).collect();
    times.sort();
    times[runs / 2]
}

pub fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// The median wall time of a process, which may exit with 0 or 1.
pub fn process(runs: usize, mut command: Command) -> Duration {
    command.stdout(Stdio::null()).stderr(Stdio::null());
    median(runs, || timed(|| assert!(matches!(command.status().unwrap().code(), Some(0 | 1)), "{command:?}")))
}

pub struct Watched {
    pub time: Duration,
    /// Known on Linux only.
    peak_kilobytes: Option<usize>,
}

/// One run, with its peak resident memory as last seen before it ended.
pub fn watched(mut command: Command) -> Watched {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let mut peak_kilobytes = None;
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
        peak_kilobytes = peak.or(peak_kilobytes);
        std::thread::sleep(Duration::from_millis(10));
    }
    assert!(child.wait().unwrap().success(), "{command:?}");
    Watched { time: start.elapsed(), peak_kilobytes }
}

impl fmt::Display for Watched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2?}", self.time)?;
        self.peak_kilobytes.map_or(Ok(()), |peak| write!(f, ", {} MB", peak / 1024))
    }
}
