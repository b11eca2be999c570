//! The page's own routes. A request brings all that it needs, and nothing of it is kept.

use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{self, Body, Bytes, HttpBody};
use axum::extract::State;
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Router, middleware};
use tokio::time::timeout;

use super::assets;
use super::guard::{self, Hosts};
use super::workers::{Refusal, Workers};
use crate::exercise::{Exercise, Feedback};
use crate::fingerprint::Fingerprint;
use crate::report::worksheet;

/// Bytes in the answer file that the page writes.
const ANSWERS_SIZE: usize = 256 << 10;
/// Bytes in a file that is loaded, which may be a Word file.
const FILE_SIZE: usize = 2 << 20;
const FILE_NAME_LENGTH: usize = 255;
/// For a body to arrive, and again for a worker to come free.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

const TOO_LARGE: Refusal =
    (StatusCode::PAYLOAD_TOO_LARGE, "This is too large for the page. Use `parsegrade check`.");
const TOO_SLOW: Refusal = (StatusCode::REQUEST_TIMEOUT, "The answers took too long to arrive.");
const OUTDATED: Refusal = (StatusCode::CONFLICT, "The server now has another exercise. Reload the page.");
const NOT_FOUND: Refusal = (StatusCode::NOT_FOUND, "There is no such page.");

pub(super) struct Site {
    exercise: Arc<Exercise>,
    /// The most that any request is told.
    feedback: Feedback,
    form: Bytes,
    version: String,
    workers: Workers,
}

impl Site {
    pub fn new(exercise: Exercise, feedback: Feedback) -> Self {
        let mut form = worksheet::form(&exercise);
        form["offersAnswers"] = (feedback == Feedback::Full).into();
        form["largestAnswers"] = ANSWERS_SIZE.into();
        form["largestFile"] = FILE_SIZE.into();
        let version = Fingerprint::of(form.to_string()).to_string();
        form["version"] = version.as_str().into();
        let workers =
            Workers::new(std::thread::available_parallelism().map_or(1, NonZero::get), LONGEST_WAIT);
        Self { exercise: Arc::new(exercise), feedback, form: form.to_string().into(), version, workers }
    }

    /// A page that was left open must not get the marks of the next exercise on the same port.
    fn check_version(&self, uri: &Uri) -> Result<(), Refusal> {
        let version = parameter(uri, "version");
        if version.is_empty() || version == self.version { Ok(()) } else { Err(OUTDATED) }
    }
}

pub(super) fn router(site: Site, hosts: Hosts) -> Router {
    let mut router =
        Router::new().route("/exercise", get(form)).route("/mark", post(mark)).route("/load", post(load));
    for &(route, media_type, text) in assets::ALL {
        router =
            router.route(route, get(move || async move { ([(header::CONTENT_TYPE, media_type)], text) }));
    }
    router
        .fallback(|| async { NOT_FOUND })
        .layer(middleware::from_fn_with_state(Arc::new(hosts), guard::guard))
        .with_state(Arc::new(site))
}

async fn form(State(site): State<Arc<Site>>) -> Response {
    json(site.form.clone())
}

/// The body is an answer file. `?full=0,3` asks for the right values of the questions with those indices.
async fn mark(State(site): State<Arc<Site>>, uri: Uri, body: Body) -> Result<Response, Refusal> {
    let file = received(body, ANSWERS_SIZE).await?;
    site.check_version(&uri)?;
    let (exercise, most) = (Arc::clone(&site.exercise), site.feedback);
    let full: Vec<usize> =
        parameter(&uri, "full").split(',').filter_map(|index| index.parse().ok()).collect();
    let level = move |index| if full.contains(&index) { most } else { most.min(Feedback::Hints) };
    site.workers.run(move || worksheet::marks(&exercise, &file, level).to_string()).await.map(json)
}

/// The body is any file of answers, and `?name=` tells its format.
async fn load(State(site): State<Arc<Site>>, uri: Uri, body: Body) -> Result<Response, Refusal> {
    let file = received(body, FILE_SIZE).await?;
    site.check_version(&uri)?;
    let exercise = Arc::clone(&site.exercise);
    let is_plain = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '.' | '-' | '_');
    let name: String = parameter(&uri, "name").chars().filter(is_plain).take(FILE_NAME_LENGTH).collect();
    site.workers.run(move || worksheet::loaded(&exercise, &name, &file).to_string()).await.map(json)
}

async fn received(body: Body, limit: usize) -> Result<Bytes, Refusal> {
    if body.size_hint().lower() > limit as u64 {
        return Err(TOO_LARGE);
    }
    timeout(LONGEST_WAIT, body::to_bytes(body, limit)).await.map_err(|_| TOO_SLOW)?.map_err(|_| TOO_LARGE)
}

/// Empty where it is not given.
fn parameter<'a>(uri: &'a Uri, name: &str) -> &'a str {
    let mut pairs = uri.query().unwrap_or("").split('&');
    pairs.find_map(|pair| pair.strip_prefix(name)?.strip_prefix('=')).unwrap_or("")
}

fn json(text: impl IntoResponse) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], text).into_response()
}
