//! Files that leave the server. Whatever holds data about people is noted in the audit log.

use super::access::{Desk, Posted, pool};
use crate::clock;
use crate::error::{Error, Result};
use crate::export::table::{self, bit, text};
use crate::export::{self, Extent, Folder, Sink, Zip};
use crate::http::body::parsed;
use crate::http::in_turn;
use crate::http::render::download;
use crate::store::Selection;
use axum::body::{Body, Bytes};
use axum::response::Response;
use orbital_app::progress::Stage;
use orbital_app::questionnaire::Fields;
use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};
use tokio::runtime::Handle;
use tokio::sync::mpsc::{self, error::TrySendError};

const ZIP: &str = "application/zip";
const CSV: &str = "text/csv; charset=utf-8";
/// The default of `orbital-analysis report`, so that both give the same report.
const REPORT_SEED: u64 = 1;
/// A download holds a snapshot of the database open, so one that stalls is given up.
const LONGEST_STALL: Duration = Duration::from_secs(60);

async fn selected(desk: &Desk, form: &Fields, what: &str) -> Result<Selection> {
    let kind = pool(form)?;
    let version =
        form.get("version").filter(|version| !version.is_empty()).map(|_| parsed(form, "version")).transpose()?;
    desk.app.store.newest_version(&desk.study).await?;
    let selection = desk.app.store.selection(&desk.study, kind, version).await?;
    desk.audit(&format!("{what} the {kind} data")).await?;
    Ok(selection)
}

/// Hands what a blocking thread writes to the response.
struct Pipe(mpsc::Sender<io::Result<Bytes>>);

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (began, chunk) = (Instant::now(), Bytes::copy_from_slice(bytes));
        loop {
            match self.0.try_send(Ok(chunk.clone())) {
                Ok(()) => return Ok(bytes.len()),
                Err(TrySendError::Full(_)) if began.elapsed() < LONGEST_STALL => {
                    std::thread::sleep(Duration::from_millis(5))
                }
                Err(_) => return Err(io::ErrorKind::BrokenPipe.into()),
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Streams an archive as it is made. A failure breaks the download off, so that it cannot pass for whole.
fn streamed_zip(desk: &Desk, fill: impl FnOnce(&mut Zip<BufWriter<Pipe>>) -> Result<()> + Send + 'static) -> Body {
    let (sender, mut chunks) = mpsc::channel(16);
    let (app, pipe) = (desk.app.clone(), Pipe(sender.clone()));
    tokio::spawn(async move {
        let written = in_turn(&app.heavy_work, move || {
            let mut zip = Zip::new(BufWriter::with_capacity(64 << 10, pipe));
            fill(&mut zip)?;
            Ok(zip.finish()?.flush()?)
        });
        if let Err(error) = written.await {
            tracing::warn!("A download was broken off. {error}");
            let _ = sender.send(Err(io::Error::other(error))).await;
        }
    });
    Body::from_stream(futures_util::stream::poll_fn(move |context| chunks.poll_recv(context)))
}

pub async fn export(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let selection = selected(&desk, &form, "Exported").await?;
    let (store, study, runtime) = (desk.app.store.clone(), desk.study.clone(), Handle::current());
    let body = streamed_zip(&desk, move |zip| {
        runtime.block_on(export::write(&store, &study, selection, Extent::Whole, zip)).map(drop)
    });
    Ok(download(&format!("{}-{}-export.zip", desk.study.slug, selection.kind), ZIP, body))
}

/// Makes the report in a scratch folder, and gives what `pack` takes from that.
async fn make_report(desk: &Desk, selection: Selection, pack: fn(&Path) -> Result<Vec<u8>>) -> Result<Vec<u8>> {
    let (store, study, runtime) = (desk.app.store.clone(), desk.study.clone(), Handle::current());
    in_turn(&desk.app.heavy_work, move || {
        std::fs::create_dir_all(store.scratch())?;
        let scratch = tempfile::tempdir_in(store.scratch())?;
        let (tables, out) = (scratch.path().join("export"), scratch.path().join("report"));
        runtime.block_on(export::write(&store, &study, selection, Extent::ForReport, &mut Folder(&tables)))?;
        orbital_analysis::report(&tables, &out, REPORT_SEED)
            .map_err(|cause| Error::Conflict(format!("The report cannot be made: {cause}")))?;
        pack(&out)
    })
    .await
}

pub async fn report_page(desk: &Desk, selection: Selection) -> Result<Vec<u8>> {
    make_report(desk, selection, |folder| Ok(std::fs::read(folder.join("report.html"))?)).await
}

pub async fn report(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let selection = selected(&desk, &form, "Made a report of").await?;
    let html = report_page(&desk, selection).await?;
    Ok(download(&format!("{}-{}-report.html", desk.study.slug, selection.kind), "text/html; charset=utf-8", html))
}

pub async fn report_with_files(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let selection = selected(&desk, &form, "Made a report of").await?;
    let pack = |folder: &Path| {
        let mut zip = Zip::new(Vec::new());
        zip.add_folder(folder, "")?;
        zip.finish()
    };
    Ok(download(
        &format!("{}-{}-report.zip", desk.study.slug, selection.kind),
        ZIP,
        make_report(&desk, selection, pack).await?,
    ))
}

pub async fn definition(desk: Desk) -> Result<Response> {
    let (files, store, runtime) = (desk.app.store.draft(&desk.study).await?, desk.app.store.clone(), Handle::current());
    let body = streamed_zip(&desk, move |zip| {
        files.sources.iter().try_for_each(|(path, content)| zip.put(path, content))?;
        files
            .pictures
            .iter()
            .try_for_each(|(path, picture)| zip.put(path, &runtime.block_on(store.picture_as_given(&picture.hash))?))
    });
    Ok(download(&format!("{}-definition.zip", desk.study.slug), ZIP, body))
}

fn csv<'a>(header: impl IntoIterator<Item = &'a str>, rows: impl Iterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    // These lists are for Excel, which takes a file for UTF-8 only if it has a byte-order mark.
    let mut table = table::start(Vec::from("\u{feff}"), header)?;
    for row in rows {
        table.write_record(row)?;
    }
    Ok(table.into_inner().map_err(|cause| cause.into_error())?)
}

pub async fn links(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let batch: i64 = parsed(&form, "batch")?;
    let address = desk.app.site.url(&desk.study.route());
    let links = desk.app.store.links(&desk.study, batch).await?;
    desk.audit(&format!("Downloaded batch {batch} of single-use links")).await?;
    let rows =
        links.iter().map(|link| vec![format!("{address}?link={}", link.token), bit(link.used), bit(link.revoked)]);
    Ok(download(&format!("{}-links-{batch}.csv", desk.study.slug), CSV, csv(["link", "used", "revoked"], rows)?))
}

/// Gives the day and not the time, which would tie an id to its row in the export.
pub async fn payments(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let kind = pool(&form)?;
    desk.audit(&format!("Downloaded the {kind} payment list")).await?;
    let payments = desk.app.store.payments(&desk.study, kind).await?;
    let extra: BTreeSet<&str> =
        payments.iter().flat_map(|payment| payment.parameters.keys()).map(String::as_str).collect();
    let rows = payments.iter().map(|payment| {
        let outcome = if payment.stage.is_over() { payment.stage.as_str() } else { "unfinished" };
        let checks =
            if payment.stage >= Stage::Demographics { payment.attention_failed.to_string() } else { String::new() };
        let fixed = [
            text(&payment.recruitment_id),
            outcome.to_owned(),
            bit(payment.excluded),
            checks,
            clock::day(payment.consented_at),
        ];
        fixed
            .into_iter()
            .chain(extra.iter().map(|name| payment.parameters.get(*name).map(|value| text(value)).unwrap_or_default()))
            .collect()
    });
    let header =
        ["recruitment_id", "outcome", "excluded", "attention_failed", "date"].into_iter().chain(extra.iter().copied());
    Ok(download(&format!("{}-{kind}-payments.csv", desk.study.slug), CSV, csv(header, rows)?))
}
