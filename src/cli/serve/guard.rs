//! What every request must pass, and what every reply carries.
//!
//! Any web page can make a browser send requests here: under a name of its own that it points at this
//! machine, which the Host header shows, or across origins, which the Origin header shows.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const ON_EVERY_REPLY: [(&str, &str); 6] = [
    ("content-security-policy", POLICY),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
    // So that a connection's lifetime is that of one request.
    ("connection", "close"),
];

/// The names and addresses that this server answers to.
pub(super) struct Hosts {
    bound: IpAddr,
    names: Vec<String>,
}

/// Reads the value of `--allow-host`.
pub(super) fn allowed_name(text: &str) -> Result<String, &'static str> {
    host_of(text).ok_or("write a host name alone, such as lab.example.edu")
}

/// Without the port, which a tunnel or a proxy may change.
fn host_of(authority: &str) -> Option<String> {
    let parsed: Authority = authority.parse().ok().filter(|_| !authority.contains(['@', '*']))?;
    Some(parsed.host().trim_end_matches('.').to_ascii_lowercase()).filter(|host| !host.is_empty())
}

impl Hosts {
    pub fn new(bound: IpAddr, names: Vec<String>) -> Self {
        Self { bound, names }
    }

    fn answers_to(&self, host: &str) -> bool {
        let is_own =
            |address: IpAddr| address.is_loopback() || address == self.bound || self.bound.is_unspecified();
        host == "localhost"
            || self.names.iter().any(|name| name == host)
            || host.trim_matches(['[', ']']).parse().is_ok_and(is_own)
    }

    /// A proxy may rewrite the Host header, but leaves the origin under the name that was allowed.
    fn is_own_origin(&self, origin: &HeaderValue, authority: &str) -> bool {
        origin.to_str().ok().and_then(|origin| origin.split_once("://")).is_some_and(|(_, origin)| {
            origin.eq_ignore_ascii_case(authority)
                || host_of(origin).is_some_and(|host| self.names.contains(&host))
        })
    }

    fn refusal(&self, headers: &HeaderMap) -> Option<&'static str> {
        let authority = headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or("");
        if !host_of(authority).is_some_and(|host| self.answers_to(&host)) {
            return Some(
                "The page is not served under this name. Whoever runs it can add `--allow-host NAME`.",
            );
        }
        let is_foreign =
            headers.get(header::ORIGIN).is_some_and(|origin| !self.is_own_origin(origin, authority));
        is_foreign.then_some("This request came from another site. Behind a proxy, add `--allow-host NAME`.")
    }
}

pub(super) async fn guard(State(hosts): State<Arc<Hosts>>, request: Request, next: Next) -> Response {
    let refusal = hosts.refusal(request.headers());
    let mut response = match refusal {
        Some(cause) => (StatusCode::FORBIDDEN, cause).into_response(),
        None => next.run(request).await,
    };
    for (name, value) in ON_EVERY_REPLY {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_passes_only_where_the_server_listens_on_it() {
        let answers = |bound: &str, host| Hosts::new(bound.parse().unwrap(), Vec::new()).answers_to(host);
        assert!(answers("127.0.0.1", "[::1]") && !answers("127.0.0.1", "192.0.2.1"));
        assert!(answers("192.0.2.1", "192.0.2.1") && !answers("192.0.2.1", "192.0.2.2"));
        assert!(answers("0.0.0.0", "192.0.2.2") && !answers("0.0.0.0", "other.example"));
    }
}
