//! One connection, kept open between requests as a browser keeps it.

use axum::body::{Body, Bytes};
use axum::http::{Request, Response};
use hyper::client::conn::http1::{Builder, Connection, SendRequest};
use hyper_util::rt::TokioIo;
use std::net::SocketAddr;
use std::time::Duration;
use tokio::net::TcpStream;

const LONGEST_WAIT: Duration = Duration::from_secs(30);
const BUFFER: usize = 64 << 10;

pub type Fault = Box<dyn std::error::Error + Send + Sync>;

struct Open {
    peer: SocketAddr,
    sender: SendRequest<Body>,
    connection: Connection<TokioIo<TcpStream>, Body>,
}

#[derive(Default)]
pub struct Line(Option<Box<Open>>);

impl Line {
    /// Connects to one of the addresses if need be, and gives the reply with the one that sent it. A fault closes the line.
    pub async fn exchange(
        &mut self,
        addresses: &[SocketAddr],
        request: Request<Body>,
    ) -> Result<(Response<Bytes>, SocketAddr), Fault> {
        let attempt = async {
            let mut open = match self.0.take().filter(|open| addresses.contains(&open.peer)) {
                Some(open) => open,
                None => connect(addresses).await?,
            };
            let Open { peer, sender, connection } = &mut *open;
            let (peer, mut closed) = (*peer, false);
            let reply = async {
                sender.ready().await?;
                let (parts, body) = sender.send_request(request).await?.into_parts();
                Ok::<_, Fault>(Response::from_parts(parts, axum::body::to_bytes(Body::new(body), usize::MAX).await?))
            };
            let reply = {
                let mut reply = std::pin::pin!(reply);
                tokio::select! {
                    biased;
                    reply = &mut reply => reply?,
                    ended = connection => {
                        closed = true;
                        ended?;
                        // The server may have closed the connection after a whole reply.
                        futures_util::FutureExt::now_or_never(reply).ok_or("the connection was closed")??
                    }
                }
            };
            self.0 = (!closed).then_some(open);
            Ok((reply, peer))
        };
        tokio::time::timeout(LONGEST_WAIT, attempt).await?
    }
}

async fn connect(addresses: &[SocketAddr]) -> Result<Box<Open>, Fault> {
    let stream = TcpStream::connect(addresses).await?;
    stream.set_nodelay(true)?;
    let peer = stream.peer_addr()?;
    let (sender, connection) = Builder::new().max_buf_size(BUFFER).handshake(TokioIo::new(stream)).await?;
    Ok(Box::new(Open { peer, sender, connection }))
}
