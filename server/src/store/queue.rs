//! Writes of one kind that arrive together are made together, so that they share statements as well as a sync.

use super::Store;
use super::writer::{Urgency, stopped};
use crate::error::Result;
use sqlx::SqliteConnection;
use std::sync::Weak;
use tokio::sync::{mpsc, oneshot};

const WAITING: usize = 4_096;
const GROUP: usize = 1_024;

pub(super) trait Job: Sized + Send + Sync + 'static {
    type Outcome: Clone + Send;
    const URGENCY: Urgency;

    /// Gives an outcome for each job, in order. An error of the whole undoes them all.
    fn write_all(
        store: &Store,
        db: &mut SqliteConnection,
        jobs: &[Self],
    ) -> impl Future<Output = Result<Vec<Result<Self::Outcome>>>> + Send;
}

type Receipt<J> = oneshot::Sender<Result<<J as Job>::Outcome>>;
type Waiting<J> = mpsc::Receiver<(J, Receipt<J>)>;

pub(super) struct Queue<J: Job>(mpsc::Sender<(J, Receipt<J>)>);

impl<J: Job> Queue<J> {
    pub fn start(store: Weak<Store>) -> Self {
        let (sender, waiting) = mpsc::channel(WAITING);
        tokio::spawn(work(store, waiting));
        Self(sender)
    }

    /// Returns once the job's write is on disk.
    pub async fn run(&self, job: J) -> Result<J::Outcome> {
        let (receipt, done) = oneshot::channel();
        self.0.send((job, receipt)).await.map_err(stopped)?;
        done.await.map_err(stopped)?
    }
}

async fn work<J: Job>(store: Weak<Store>, mut waiting: Waiting<J>) {
    while let Some((job, receipt)) = waiting.recv().await {
        let Some(store) = store.upgrade() else { return };
        let mut group = (vec![job], vec![receipt]);
        let written = async {
            let mut write = store.writer.begin_with(J::URGENCY).await?;
            // Whatever came while waiting for the connection joins in.
            group.extend(std::iter::from_fn(|| waiting.try_recv().ok()).take(GROUP - 1));
            let outcomes = J::write_all(&store, &mut write, &group.0).await?;
            write.commit().await.map(|()| outcomes)
        };
        let outcomes = written.await.unwrap_or_else(|error| {
            // Those who queued meanwhile would only wait for the same failure.
            group.extend(std::iter::from_fn(|| waiting.try_recv().ok()).take(WAITING));
            vec![Err(error); group.1.len()]
        });
        for (receipt, outcome) in group.1.into_iter().zip(outcomes) {
            let _ = receipt.send(outcome);
        }
    }
}
