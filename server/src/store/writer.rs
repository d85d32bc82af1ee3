//! The one writing connection, lent to each write in turn.
//!
//! Writes that queue up share a transaction and so a single sync to disk. Each
//! has a savepoint of its own, and none hears of success before that sync.

use crate::error::{Error, Result};
use sqlx::sqlite::{SqliteConnectOptions, SqliteConnection};
use sqlx::{Connection, Executor};
use tokio::sync::{mpsc, oneshot};

/// Bounds how long the first write of a group waits for the others.
const GROUP: usize = 32;

type Request = oneshot::Sender<Result<Write>>;
type Verdict = oneshot::Sender<Result<()>>;

pub(super) struct Writer(mpsc::UnboundedSender<Request>);

/// Exclusive use of the connection. Dropping it undoes what it wrote.
pub(super) struct Write {
    loan: Option<(SqliteConnection, oneshot::Sender<Returned>)>,
    verdict: Option<Verdict>,
}

struct Returned(SqliteConnection, Option<Verdict>);

pub(super) fn stopped<T>(_: T) -> Error {
    Error::Unavailable("the writer has stopped".into())
}

impl Writer {
    pub fn start(options: SqliteConnectOptions) -> Self {
        // Otherwise the pages that a savepoint may have to restore are written to a temporary file.
        let options = options.pragma("temp_store", "MEMORY");
        let (sender, mut requests) = mpsc::unbounded_channel::<Request>();
        tokio::spawn(async move {
            let (mut connection, mut group) = (None, Vec::new());
            while requests.recv_many(&mut group, GROUP).await > 0 {
                let mut waiting = group.drain(..);
                let mut verdicts = Vec::new();
                // After a failure the connection is dropped, which rolls back, and the next group connects anew.
                let outcome = run_group(&options, connection.take(), &mut waiting, &mut verdicts).await;
                let outcome = outcome.map(|healthy| connection = Some(healthy));
                for verdict in verdicts {
                    let _ = verdict.send(outcome.clone());
                }
                if let Err(error) = outcome {
                    // All who wait would fail alike, each after a timeout of its own.
                    for request in waiting.chain(std::iter::from_fn(|| requests.try_recv().ok())) {
                        let _ = request.send(Err(error.clone()));
                    }
                }
            }
        });
        Self(sender)
    }

    pub async fn begin(&self) -> Result<Write> {
        let (request, granted) = oneshot::channel();
        self.0.send(request).map_err(stopped)?;
        granted.await.map_err(stopped)?
    }
}

async fn run_group(
    options: &SqliteConnectOptions,
    connection: Option<SqliteConnection>,
    requests: &mut impl ExactSizeIterator<Item = Request>,
    verdicts: &mut Vec<Verdict>,
) -> Result<SqliteConnection> {
    let mut connection = match connection {
        Some(connection) => connection,
        None => SqliteConnection::connect_with(options).await?,
    };
    connection.execute("BEGIN IMMEDIATE; SAVEPOINT write").await?;
    while let Some(request) = requests.next() {
        let (back, returned) = oneshot::channel();
        let _ = request.send(Ok(Write { loan: Some((connection, back)), verdict: None }));
        let Returned(lent, verdict) = returned.await.map_err(stopped)?;
        connection = lent;
        // A full disk can roll the whole transaction back. The savepoint is then gone, and this fails.
        match verdict {
            Some(verdict) => verdicts.push(verdict),
            None => {
                let undone = connection.execute("ROLLBACK TO write").await;
                undone.map_err(|_| Error::Unavailable("a write failed".into()))?;
            }
        }
        let next = if requests.len() > 0 { "RELEASE write; SAVEPOINT write" } else { "COMMIT" };
        connection.execute(next).await?;
    }
    Ok(connection)
}

impl Write {
    /// Returns once the write is on disk.
    pub async fn commit(mut self) -> Result<()> {
        let (verdict, durable) = oneshot::channel();
        self.verdict = Some(verdict);
        drop(self);
        durable.await.map_err(stopped)?
    }
}

impl Drop for Write {
    fn drop(&mut self) {
        if let Some((connection, back)) = self.loan.take() {
            let _ = back.send(Returned(connection, self.verdict.take()));
        }
    }
}

impl std::ops::Deref for Write {
    type Target = SqliteConnection;

    fn deref(&self) -> &SqliteConnection {
        &self.loan.as_ref().expect("the loan ends only on drop").0
    }
}

impl std::ops::DerefMut for Write {
    fn deref_mut(&mut self) -> &mut SqliteConnection {
        &mut self.loan.as_mut().expect("the loan ends only on drop").0
    }
}
