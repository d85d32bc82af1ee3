//! Rebuilds the server when a migration is added, since `migrate!` embeds the folder.

fn main() {
    println!("cargo:rerun-if-changed=migrations");
}
