//! Marks a few requests at a time, off the thread that serves the connections.

use std::sync::Arc;
use std::time::Duration;

use axum::http::StatusCode;
use tokio::sync::Semaphore;
use tokio::time::timeout;

/// A status, and a sentence that the page shows.
pub(super) type Refusal = (StatusCode, &'static str);

const BUSY: Refusal = (StatusCode::SERVICE_UNAVAILABLE, "The server is busy.");
const CRASHED: Refusal =
    (StatusCode::INTERNAL_SERVER_ERROR, "parsegrade failed on these answers. Please report the fault.");

pub(super) struct Workers {
    free: Arc<Semaphore>,
    longest_wait: Duration,
}

impl Workers {
    pub fn new(count: usize, longest_wait: Duration) -> Self {
        Self { free: Arc::new(Semaphore::new(count)), longest_wait }
    }

    pub async fn run(&self, job: impl FnOnce() -> String + Send + 'static) -> Result<String, Refusal> {
        let turn = timeout(self.longest_wait, Arc::clone(&self.free).acquire_owned()).await;
        let turn = turn.ok().and_then(Result::ok).ok_or(BUSY)?;
        // The job holds the turn, since it runs on after a client has hung up.
        let job = move || {
            let _turn = turn;
            job()
        };
        tokio::task::spawn_blocking(job).await.map_err(|_| CRASHED)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block_on(test: impl Future<Output = ()>) {
        tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(test);
    }

    #[test]
    fn a_panic_is_an_error_and_frees_its_worker() {
        block_on(async {
            let workers = Workers::new(1, Duration::from_secs(60));
            assert_eq!(workers.run(|| panic!("on purpose")).await, Err(CRASHED));
            assert_eq!(workers.run(String::new).await, Ok(String::new()));
        });
    }

    #[test]
    fn an_abandoned_job_keeps_its_worker_busy() {
        block_on(async {
            let workers = Workers::new(1, Duration::from_millis(1));
            let (_release, held) = std::sync::mpsc::channel::<String>();
            let abandoned = workers.run(move || held.recv().unwrap_or_default());
            assert!(timeout(Duration::from_millis(1), abandoned).await.is_err());
            assert_eq!(workers.run(String::new).await, Err(BUSY));
        });
    }
}
