//! Bounds how many connections are open and for how long, so that slow clients cannot hold the server.

use std::io;
use std::net::SocketAddr;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use axum::serve::Listener;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Sleep, sleep};

/// Further clients wait to be accepted.
pub(super) const MOST_OPEN: usize = 512;
/// A connection carries one request, which has this long to arrive, be answered and leave.
pub(super) const LIFETIME: Duration = Duration::from_secs(30);

pub(super) struct Connections {
    listener: TcpListener,
    places: Arc<Semaphore>,
    lifetime: Duration,
}

pub(super) struct Connection {
    stream: TcpStream,
    end: Pin<Box<Sleep>>,
    _place: OwnedSemaphorePermit,
}

impl Connections {
    pub fn new(listener: TcpListener, most_open: usize, lifetime: Duration) -> Self {
        Self { listener, places: Arc::new(Semaphore::new(most_open)), lifetime }
    }
}

impl Listener for Connections {
    type Io = Connection;
    type Addr = SocketAddr;

    async fn accept(&mut self) -> (Connection, SocketAddr) {
        let place = Arc::clone(&self.places).acquire_owned().await.expect("the semaphore is never closed");
        let (stream, address) = Listener::accept(&mut self.listener).await;
        (Connection { stream, end: Box::pin(sleep(self.lifetime)), _place: place }, address)
    }

    fn local_addr(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }
}

impl Connection {
    /// Also has the task woken when the time is up.
    fn stream_in_time(&mut self, context: &mut Context) -> io::Result<Pin<&mut TcpStream>> {
        match self.end.as_mut().poll(context) {
            Poll::Ready(()) => Err(io::ErrorKind::TimedOut.into()),
            Poll::Pending => Ok(Pin::new(&mut self.stream)),
        }
    }
}

impl AsyncRead for Connection {
    fn poll_read(self: Pin<&mut Self>, context: &mut Context, buffer: &mut ReadBuf) -> Poll<io::Result<()>> {
        self.get_mut().stream_in_time(context)?.poll_read(context, buffer)
    }
}

impl AsyncWrite for Connection {
    fn poll_write(self: Pin<&mut Self>, context: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.get_mut().stream_in_time(context)?.poll_write(context, bytes)
    }

    fn poll_flush(self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.get_mut().stream).poll_flush(context)
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.get_mut().stream).poll_shutdown(context)
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};

    use super::*;

    #[test]
    fn a_request_that_never_ends_is_dropped_and_frees_its_place() {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
        let address = listener.local_addr().unwrap();
        let connections = Connections::new(listener, 1, Duration::from_millis(20));
        let clients = move || {
            let mut clients = [(); 2].map(|()| std::net::TcpStream::connect(address).unwrap());
            for client in &mut clients {
                client.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
                _ = client.write_all(b"GET / HTTP/1.1\r\nHost: loc");
            }
            clients.map(|mut client| client.read(&mut [0]).map_err(|error| error.kind()))
        };
        runtime.spawn(async { axum::serve(connections, axum::Router::new()).await });
        for end in runtime.block_on(runtime.spawn_blocking(clients)).unwrap() {
            assert!(matches!(end, Ok(0) | Err(io::ErrorKind::ConnectionReset)), "{end:?}");
        }
    }
}
