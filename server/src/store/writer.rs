//! The one writing connection, lent to each write in turn.
//!
//! Writes that queue up share a transaction and so a single sync to disk. Each
//! has a savepoint of its own, and none hears of success before that sync.
//! Answers do not queue behind other writes: they close the transaction that is under way.

use crate::error::{Error, Result};
use sqlx::sqlite::{SqliteConnectOptions, SqliteConnection};
use sqlx::{Connection, Executor};
use std::collections::VecDeque;
use std::time::{Duration, Instant};
use tokio::sync::{mpsc, oneshot};

/// After this long, a transaction takes no further ordinary write.
const LONGEST_GROUP: Duration = Duration::from_millis(15);

type Request = oneshot::Sender<Result<Write>>;
type Verdict = oneshot::Sender<Result<()>>;

#[derive(Clone, Copy)]
pub(super) enum Urgency {
    Ordinary,
    Answers,
}

pub(super) struct Writer(mpsc::UnboundedSender<(Urgency, Request)>);

struct Waiting {
    incoming: mpsc::UnboundedReceiver<(Urgency, Request)>,
    /// By urgency.
    lines: [VecDeque<Request>; 2],
}

impl Waiting {
    /// Returns once someone waits, or with `false` if no one can come any more.
    async fn anyone(&mut self) -> bool {
        if self.lines.iter().all(VecDeque::is_empty) {
            let Some((urgency, request)) = self.incoming.recv().await else { return false };
            self.lines[urgency as usize].push_back(request);
        }
        true
    }

    fn next(&mut self, urgency: Urgency) -> Option<Request> {
        while let Ok((urgency, request)) = self.incoming.try_recv() {
            self.lines[urgency as usize].push_back(request);
        }
        self.lines[urgency as usize].pop_front()
    }
}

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
        let (sender, incoming) = mpsc::unbounded_channel();
        tokio::spawn(async move {
            let (mut connection, mut waiting) = (None, Waiting { incoming, lines: Default::default() });
            while waiting.anyone().await {
                let mut verdicts = Vec::new();
                // After a failure the connection is dropped, which rolls back, and the next group connects anew.
                let outcome = run_group(&options, connection.take(), &mut waiting, &mut verdicts).await;
                let outcome = outcome.map(|healthy| connection = Some(healthy));
                for verdict in verdicts {
                    let _ = verdict.send(outcome.clone());
                }
                if let Err(error) = outcome {
                    // All who wait would fail alike, each after a timeout of its own.
                    while let Some(request) = waiting.next(Urgency::Answers).or_else(|| waiting.next(Urgency::Ordinary))
                    {
                        let _ = request.send(Err(error.clone()));
                    }
                }
            }
        });
        Self(sender)
    }

    pub async fn begin(&self) -> Result<Write> {
        self.begin_with(Urgency::Ordinary).await
    }

    pub async fn begin_with(&self, urgency: Urgency) -> Result<Write> {
        let (request, granted) = oneshot::channel();
        self.0.send((urgency, request)).map_err(stopped)?;
        granted.await.map_err(stopped)?
    }
}

async fn run_group(
    options: &SqliteConnectOptions,
    connection: Option<SqliteConnection>,
    waiting: &mut Waiting,
    verdicts: &mut Vec<Verdict>,
) -> Result<SqliteConnection> {
    let mut connection = match connection {
        Some(connection) => connection,
        None => SqliteConnection::connect_with(options).await?,
    };
    connection.execute("BEGIN IMMEDIATE; SAVEPOINT write").await?;
    let (began, mut closing) = (Instant::now(), false);
    let mut take = || {
        let ordinary = (!closing && began.elapsed() < LONGEST_GROUP).then(|| waiting.next(Urgency::Ordinary)).flatten();
        ordinary.or_else(|| (!std::mem::replace(&mut closing, true)).then(|| waiting.next(Urgency::Answers)).flatten())
    };
    let mut next = take();
    while let Some(request) = next {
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
        next = take();
        if next.is_some() {
            connection.execute("RELEASE write; SAVEPOINT write").await?;
        }
    }
    connection.execute("COMMIT").await?;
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
