//! `parsegrade serve`.

mod assets;
mod connections;
mod guard;
mod routes;
mod workers;

use std::io::{self, IsTerminal};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::{Exit, print, tell};
use crate::exercise::Feedback;
use crate::files::{self, Failure};
use connections::Connections;
use guard::Hosts;
use routes::Site;

const DEFAULT_PORT: u16 = 8417;
/// A browser keeps work by port, so the ports after the default are tried in order before any free one.
const SPARE_PORTS: u16 = 20;
/// As much as the main thread has, on which `check` marks.
const STACK_SIZE: usize = 8 << 20;

/// Open a page on which to work an exercise, with marks and hints as you type
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  parsegrade serve homework.toml\n  \
                        parsegrade serve homework.toml --bind 0.0.0.0 --allow-host lab.example.edu --feedback hints")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// 0 picks a free one [default: 8417, or another if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The IP address to listen on; 0.0.0.0 lets other machines in
    #[arg(long, value_name = "ADDRESS", default_value_t = IpAddr::V4(Ipv4Addr::LOCALHOST))]
    bind: IpAddr,
    /// A name under which students reach this machine; may be given several times
    #[arg(long, value_name = "NAME", value_parser = guard::allowed_name)]
    allow_host: Vec<String>,
    /// The most that the page may tell [default: all that the exercise allows]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        let feedback = self.feedback.unwrap_or(exercise.feedback).min(exercise.feedback);
        if self.feedback.is_some_and(|asked| asked > feedback) {
            tell("The exercise allows less feedback than `--feedback` asks for, and the page keeps to that.");
        }
        let listener = self.listen()?;
        let failed = |error: io::Error| Failure::Message(format!("cannot serve the page: {error}"));
        self.announce(listener.local_addr().map_err(failed)?, feedback)?;
        let router = routes::router(Site::new(exercise, feedback), Hosts::new(self.bind, self.allow_host));
        serve(listener, router).map_err(failed)?;
        Ok(Exit::Clean)
    }

    fn listen(&self) -> Result<TcpListener, Failure> {
        let bind = |port: u16| TcpListener::bind((self.bind, port));
        let bound = match self.port {
            Some(port) => bind(port),
            None => (DEFAULT_PORT..=DEFAULT_PORT + SPARE_PORTS)
                .find_map(|port| bind(port).ok())
                .map_or_else(|| bind(0), Ok),
        };
        bound.map_err(|error| {
            let address = SocketAddr::new(self.bind, self.port.unwrap_or(DEFAULT_PORT));
            let next_step = match error.kind() {
                io::ErrorKind::AddrNotAvailable => "give `--bind` an address of this machine",
                _ => "choose another `--port`, or leave it out",
            };
            Failure::Message(format!("cannot listen on {address}: {error}; {next_step}"))
        })
    }

    fn announce(&self, address: SocketAddr, feedback: Feedback) -> Result<(), Failure> {
        let port = address.port();
        let url = match self.bind.is_unspecified() {
            true => format!("http://localhost:{port}/"),
            false => format!("http://{address}/"),
        };
        print(&format!("{url}\n"))?;
        if self.port.is_none() && port != DEFAULT_PORT {
            tell(&format!(
                "Port {DEFAULT_PORT} is taken. Work that a browser saved there does not show on port {port}."
            ));
        }
        if !self.bind.is_loopback() {
            tell(
                "Other machines can reach the page, by this machine's address or a name given to `--allow-host`.",
            );
        }
        if feedback == Feedback::Full && !(self.bind.is_loopback() && self.allow_host.is_empty()) {
            tell("Anyone who reaches it can ask for the right answers. `--feedback hints` prevents that.");
        }
        tell("Press Ctrl+C to stop.");
        if !self.no_open && io::stdout().is_terminal() {
            open_browser(url);
        }
        Ok(())
    }
}

fn serve(listener: TcpListener, router: axum::Router) -> io::Result<()> {
    // The usual message may quote a student's text, and none is logged.
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        tell(&format!("error: a request failed at {place}; please report the fault"));
    }));
    listener.set_nonblocking(true)?;
    let runtime =
        tokio::runtime::Builder::new_current_thread().thread_stack_size(STACK_SIZE).enable_all().build()?;
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        axum::serve(Connections::new(listener, connections::MOST_OPEN, connections::LIFETIME), router).await
    })
}

/// Where there is no browser, the address that was printed will do.
fn open_browser(url: String) {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    std::thread::spawn(move || {
        _ = Command::new(opener)
            .arg(url)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status();
    });
}
