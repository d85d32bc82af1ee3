//! No acknowledged answer is lost: not to a crash, a lock, a full disk, a shutdown or a restore.

use crate::support::{LONG, Participant, SMALL, Server, until};
use rand::{Rng, SeedableRng};
use sqlx::{Connection, Executor};
use std::collections::BTreeSet;
use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Simulated participants who keep coming until this is dropped.
struct Load(Child);

impl Load {
    fn on(server: &Server) -> Self {
        let mut command = server.simulation("--participants 100000 --concurrency 32 --patience 120 --ack-log acks");
        Self(command.stdout(Stdio::null()).spawn().unwrap())
    }

    async fn goes_on(&mut self, server: &Server) {
        let size = || fs::metadata(server.path("acks")).map_or(0, |file| file.len());
        let before = size();
        until("more answers are acknowledged", || size() > before || self.0.try_wait().unwrap().is_some()).await;
        assert!(self.0.try_wait().unwrap().is_none(), "the simulation met an error");
    }
}

impl Drop for Load {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn acknowledged(server: &Server) -> BTreeSet<String> {
    let log = fs::read_to_string(server.path("acks")).unwrap();
    log.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n')).map(str::to_owned).collect()
}

async fn assert_holds(server: &Server, acknowledged: &BTreeSet<String>) {
    let export = server.export("simulated");
    let rows: Vec<String> =
        export.table("trials").iter().map(|row| format!("{},{}", row["participant"], row["trial"])).collect();
    let stored: BTreeSet<String> = rows.iter().cloned().collect();
    assert_eq!(rows.len(), stored.len(), "an answer is stored twice");
    assert_eq!(acknowledged.difference(&stored).collect::<Vec<_>>(), Vec::<&String>::new(), "lost");
    let counted: usize =
        export.column("participants", "trials_done").iter().map(|done| done.parse::<usize>().unwrap()).sum();
    assert_eq!(counted, rows.len());
    let verdict: String =
        sqlx::query_scalar("PRAGMA integrity_check").fetch_one(&mut server.database().await).await.unwrap();
    assert_eq!(verdict, "ok");
}

/// `KILLS=250` in the environment gives the long version, with so many for each study.
#[tokio::test]
async fn every_acknowledged_answer_survives_sigkill() {
    let kills = std::env::var("KILLS").map_or(3, |kills| kills.parse().unwrap());
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
    for example in ["orbital", "proportions", "flanker", "staircase"] {
        let mut server = Server::stopped();
        server.publish_example(example, "orbital");
        server.start();
        let mut load = Load::on(&server);
        for _ in 0..kills {
            load.goes_on(&server).await;
            tokio::time::sleep(Duration::from_millis(rng.random_range(0..200))).await;
            server.kill();
            server.start();
        }
        drop(load);
        server.kill();
        let acknowledged = acknowledged(&server);
        assert_holds(&server, &acknowledged).await;
        println!("{example}: {kills} kills, {} acknowledged answers, none lost", acknowledged.len());
    }
}

#[tokio::test]
async fn a_locked_database_gives_503_and_the_server_recovers() {
    let server = Server::with(SMALL);
    let mut person = Participant::at_trials(&server, "").await;
    let mut locker = server.database().await;
    locker.execute("BEGIN IMMEDIATE").await.unwrap();
    assert!(person.answer(1..=1).await.assert(503, "try again").headers.contains_key("retry-after"));
    Participant::new(&server, "").consent().await.assert(503, "try again");
    locker.close().await.unwrap();
    person.answer(1..=1).await.assert(200, r#"{"saved":1}"#);
    assert_eq!(server.export("live").table("participants").len(), 1);
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_disk_that_takes_no_more_gives_503_and_the_server_recovers() {
    let mut server = Server::with(LONG);
    let mut person = Participant::at_trials(&server, "").await;
    server.limit_files(fs::metadata(server.path("data/orbital.sqlite-wal")).unwrap().len() + 100_000);
    let mut saved = 0;
    while person.answer(saved + 1..=saved + 1).await.status == 200 {
        saved += 1;
    }
    person.answer(saved + 1..=saved + 1).await.assert(503, "try again");
    assert!(saved > 0 && server.export("live").table("trials").len() == saved);
    server.limit_files(rlimit::INFINITY);
    person.answer(saved + 1..=saved + 2).await.assert(200, "");
    server.kill();
    assert_eq!(server.export("live").table("trials").len(), saved + 2);
}

#[tokio::test]
async fn sigterm_finishes_a_request_under_way() {
    let mut server = Server::with(SMALL);
    let code = Participant::at_trials(&server, "").await.code();
    let body = r#"{"answers":[{"trial":1,"pick":0,"rt_ms":700}]}"#;
    let mut stream = std::net::TcpStream::connect(&server.address).unwrap();
    write!(stream, "POST /s/orbital/answers HTTP/1.1\r\nhost: x\r\norbital-code: {code}\r\nexpect: 100-continue\r\ncontent-length: {}\r\n\r\n", body.len()).unwrap();
    // The interim reply shows that the handler is waiting for the body.
    stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -TERM {}", server.pid())]).status().unwrap().success());
    until("the server is stopping", || server.log().contains("Finishing the requests")).await;

    stream.write_all(body.as_bytes()).unwrap();
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    assert!(reply.starts_with("HTTP/1.1 200") && reply.ends_with(r#"{"saved":1}"#), "{reply}");
    assert!(server.child.take().unwrap().wait().unwrap().success());
    assert_eq!(fs::metadata(server.path("data/orbital.sqlite-wal")).map_or(0, |log| log.len()), 0);
    assert_eq!(server.export("live").column("trials", "rt_ms"), ["700"]);
}

#[tokio::test]
async fn a_backup_under_load_is_consistent_and_a_restore_gives_the_same_export() {
    let mut server = Server::with(LONG);
    let mut load = Load::on(&server);
    load.goes_on(&server).await;
    load.goes_on(&server).await;
    let before = acknowledged(&server);
    server.command(&["backup", "busy.sqlite"]);
    load.goes_on(&server).await;
    drop(load);
    assert!(server.try_command(&["restore", "busy.sqlite"]).2.contains("stop the server"));
    assert!(server.try_command(&["backup", "busy.sqlite"]).2.contains("exists already"));
    server.kill();
    server.command(&["backup", "all.sqlite"]);
    let all = server.export("simulated").files();

    assert!(server.command(&["restore", "busy.sqlite"]).contains("replaced"));
    assert_holds(&server, &before).await;
    assert!(server.export("simulated").files() != all);
    server.command(&["restore", "all.sqlite"]);
    assert!(server.export("simulated").files() == all);

    let mut damaged = fs::read(server.path("all.sqlite")).unwrap();
    damaged.truncate(damaged.len() / 2);
    fs::write(server.path("cut.sqlite"), damaged).unwrap();
    for file in ["cut.sqlite", "study.toml", "missing.sqlite"] {
        assert_eq!(server.try_command(&["restore", file]).0, 2, "{file}");
    }
    assert!(server.export("simulated").files() == all);
}

#[tokio::test]
async fn requests_that_stall_half_sent_hold_up_no_one() {
    let server = Server::with(SMALL);
    let stall = |_| {
        let mut stream = std::net::TcpStream::connect(&server.address).unwrap();
        write!(stream, "POST /s/orbital/consent HTTP/1.1\r\nhost: x\r\ncontent-length: 99\r\n\r\ncode=").unwrap();
        stream
    };
    let stalled: Vec<_> = (0..100).map(stall).collect();
    Participant::finished(&server, "").await;
    for mut stream in stalled {
        stream.set_nonblocking(true).unwrap();
        assert_eq!(stream.read(&mut [0]).unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
    }
}
