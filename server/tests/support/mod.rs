//! A server under test, and the kinds of people who use it.

mod people;
mod server;

pub use people::{Participant, Reply, Researcher, Visitor};
pub use server::{Export, Row, Server, between, program, run};

/// Four trials in two blocks, with no tutorial and no questions.
pub const SMALL: &str = "[tutorial]\nenabled = false\n\
    [design]\nlabels = [\"uniform\"]\ntasks = [\"feature\"]\nsizes = [5, 6]\ndistributions = [\"u\"]\n";

/// Seventy-two quick trials.
pub const LONG: &str = "[tutorial]\nenabled = false\n[design]\nsizes = [5, 6, 7]\n";

pub const COMMENT: &str = "[[questions]]\nid = \"comment\"\nkind = \"text\"\nprompt = \"Anything else?\"\n";

/// Waits until something holds, for as long as a very busy machine might need.
pub async fn until(what: &str, mut holds: impl FnMut() -> bool) {
    for _ in 0..12_000 {
        if holds() {
            return;
        }
        tokio::time::sleep(std::time::Duration::from_millis(5)).await;
    }
    panic!("gave up waiting until {what}");
}
