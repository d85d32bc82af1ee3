//! `user`: accounts. No password passes through the command line; each is set by a one-time link.

use super::last_site;
use crate::error::Result;
use crate::store::Store;
use crate::terminal::say;
use crate::{clock, console};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    #[command(subcommand)]
    action: Action,
    /// The folder that holds the database
    #[arg(long, global = true, value_name = "DIR", default_value = "./orbital-data")]
    data: PathBuf,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Create an account, and print the link that sets its password
    #[command(after_help = "Example:\n  orbital-study user add NAME")]
    Add { name: String },
    /// Print a link that sets a new password
    #[command(after_help = "Example:\n  orbital-study user reset NAME")]
    Reset { name: String },
    /// List the accounts
    #[command(after_help = "Example:\n  orbital-study user list")]
    List,
    /// Delete an account and sign it out
    #[command(after_help = "Example:\n  orbital-study user remove NAME --heir OTHER")]
    Remove {
        name: String,
        /// The account that takes over its studies
        #[arg(long, value_name = "NAME")]
        heir: Option<String>,
    },
}

pub async fn run(Options { action, data }: Options) -> Result<()> {
    let store = Store::open(&data).await?;
    match action {
        Action::Add { name } => invite(&store, store.add_user(&name).await?).await?,
        Action::Reset { name } => invite(&store, store.user(&name).await?.id).await?,
        Action::List => {
            for user in store.users().await? {
                say(format!("{}{}", user.name, if user.password_hash.is_none() { " (no password yet)" } else { "" }));
            }
        }
        Action::Remove { name, heir } => {
            let heir = match heir {
                Some(heir) => Some(store.user(&heir).await?),
                None => None,
            };
            store.remove_user(&store.user(&name).await?, heir.as_ref()).await?;
            say(format!("Removed the account `{name}`."));
        }
    }
    Ok(())
}

async fn invite(store: &Store, user: i64) -> Result<()> {
    let token = store.invite(Some(user), clock::now()).await?;
    say(format!("Set-up: {}  (sets the password; works once)", console::setup_link(&last_site(store).await?, &token)));
    Ok(())
}
