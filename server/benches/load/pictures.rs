//! 1,000 answers a second, alone and while fifty people load a study of 200 MB as fast as they can.

use crate::measure::peak_memory_mb;
use crate::support::{LONG, Server, Visitor};
use futures_util::future::join_all;
use rand::{RngCore, SeedableRng};
use sha2::{Digest, Sha256};
use std::io::Write;
use std::process::Stdio;
use std::time::{Duration, Instant};

const FILES: u64 = 3_000;
const SIDE: usize = 258;
/// As long as the answers last.
const LOADING: Duration = Duration::from_secs(18);

/// A grey PNG of noise, which does not compress: 67 kB.
fn noise(seed: u64) -> Vec<u8> {
    let mut rows = vec![0; SIDE * (SIDE + 1)];
    rand_chacha::ChaCha8Rng::seed_from_u64(seed).fill_bytes(&mut rows);
    rows.iter_mut().step_by(SIDE + 1).for_each(|filter| *filter = 0);
    let mut pixels = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    pixels.write_all(&rows).unwrap();
    let side = (SIDE as u32).to_be_bytes();
    let header = [&side[..], &side, &[8, 0, 0, 0, 0]].concat();
    let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in [(b"IHDR", header), (b"IDAT", pixels.finish().unwrap()), (b"IEND", Vec::new())] {
        let (chunk, mut crc) = ([name, &data[..]].concat(), flate2::Crc::new());
        crc.update(&chunk);
        png.extend([&(data.len() as u32).to_be_bytes(), &chunk[..], &crc.sum().to_be_bytes()].concat());
    }
    png
}

/// Gives the bytes that one newcomer loaded.
async fn load(server: &Server, hashes: &[String]) -> usize {
    let mut browser = Visitor::new(server);
    let code = browser.get("/s/heavy").await.field("code");
    browser.post("/s/heavy/consent", &[("code", &code), ("version", "1"), ("confirm0", "on")]).await.assert(303, "");
    let (client, began, mut bytes) = (reqwest::Client::builder().no_proxy().build().unwrap(), Instant::now(), 0);
    for hash in hashes.iter().take_while(|_| began.elapsed() < LOADING) {
        let request = client.get(format!("{}/s/heavy/pictures/{hash}", server.url())).header("orbital-code", &code);
        bytes += request.send().await.unwrap().error_for_status().unwrap().bytes().await.unwrap().len();
    }
    bytes
}

pub async fn run() {
    let server = Server::with(LONG);
    let (mut table, mut hashes) = ("stimulus,answer,list\n".to_owned(), Vec::new());
    for number in 0..FILES {
        let png = noise(number);
        hashes.push(format!("{:x}", Sha256::digest(&png)));
        std::fs::write(server.path(&format!("{number}.png")), png).unwrap();
        table += &format!("{number}.png,a,{}\n", number % 2);
    }
    std::fs::write(server.path("t.csv"), table).unwrap();
    let set = "name = \"main\"\nfile = \"t.csv\"\nresponse = \"choice\"\noptions = [\"a\", \"b\"]\n";
    server.publish("heavy", &format!("[[trial_sets]]\n{set}"));
    for people in [0, 50] {
        let flags = "--participants 250 --concurrency 250 --pace 0.25";
        let answering = server.simulation(flags).stdout(Stdio::piped()).spawn().unwrap();
        let bytes: usize = join_all((0..people).map(|_| load(&server, &hashes))).await.into_iter().sum();
        let summary = answering.wait_with_output().unwrap().stdout;
        println!("  {people} loading {:.0} MB: {}", bytes as f64 / 1e6, String::from_utf8_lossy(&summary).trim());
    }
    println!("  peak memory {:.0} MB", peak_memory_mb(&server));
}
