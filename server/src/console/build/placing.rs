//! Matches the paths under which files arrive with those by which a definition and its tables name them.

use crate::error::Result;
use orbital_app::definition::{Files, MAIN_FILE, file_name, referenced_files};
use std::collections::BTreeMap;
use unicode_normalization::UnicodeNormalization;

/// A Mac writes accents in file names apart from their letters.
fn fold(path: &str) -> String {
    path.replace('\\', "/").nfc().collect::<String>().to_lowercase()
}

fn ends_with(long: &str, short: &str) -> bool {
    long.strip_suffix(short).is_some_and(|rest| rest.is_empty() || rest.ends_with('/'))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// For each given path the wanted one that it means beyond doubt: the same, or with more or fewer folders
/// in front. With `by_name` also one in another folder, if the file's name tells it.
pub fn pair<'a>(
    given: impl IntoIterator<Item = &'a str>,
    wanted: impl IntoIterator<Item = &'a str>,
    by_name: bool,
) -> BTreeMap<&'a str, &'a str> {
    let mut named = BTreeMap::<String, Vec<(String, &str)>>::new();
    for path in wanted {
        let folded = fold(path);
        named.entry(file_name(&folded).to_owned()).or_default().push((folded, path));
    }
    let mut claims = BTreeMap::<&str, Vec<(u8, &str)>>::new();
    for path in given {
        let folded = fold(path);
        let Some(alike) = named.get(file_name(&folded)) else { continue };
        let shorter = alike.iter().filter(|(other, _)| ends_with(&folded, other));
        let shorter = shorter.max_by_key(|(other, written)| (other.len(), *written == path));
        let (doubt, meant) = match shorter.or_else(|| only(alike.iter().filter(|(other, _)| ends_with(other, &folded))))
        {
            Some((other, meant)) => (u8::from(*meant != path) + u8::from(*other != folded), *meant),
            None if by_name && alike.len() == 1 => (3, alike[0].1),
            None => continue,
        };
        claims.entry(meant).or_default().push((doubt, path));
    }
    let settled = claims.into_iter().filter_map(|(meant, claims)| {
        let least = claims.iter().map(|(doubt, _)| *doubt).min()?;
        only(claims.into_iter().filter(|(doubt, _)| *doubt == least)).map(|(_, path)| (path, meant))
    });
    settled.collect()
}

/// Moves files that nothing names to where something is missed, so that the order of uploads does not matter.
pub fn gather(files: &mut Files) {
    // A table that has been found names further files.
    for _ in 0..2 {
        let named = referenced_files(files);
        let held = files.sources.keys().chain(files.pictures.keys());
        let spare = held.filter(|path| *path != MAIN_FILE && !named.contains(*path)).map(String::as_str);
        let moves = pair(spare, named.iter().map(String::as_str), true).into_iter();
        let moves = moves.filter(|(_, to)| !files.sources.contains_key(*to) && !files.pictures.contains_key(*to));
        let moves: Vec<(String, String)> = moves.map(|(from, to)| (from.to_owned(), to.to_owned())).collect();
        if moves.is_empty() {
            return;
        }
        for (from, to) in moves {
            if let Some(picture) = files.pictures.remove(&from) {
                files.pictures.insert(to, picture);
            } else if let Some(content) = files.sources.remove(&from) {
                files.sources.insert(to, content);
            }
        }
    }
}

pub async fn gathered(mut files: Files) -> Result<Files> {
    let work = tokio::task::spawn_blocking(move || {
        gather(&mut files);
        files
    });
    Ok(work.await?)
}

#[cfg(test)]
mod tests {
    use super::pair;

    fn paired(given: &str, wanted: &str, by_name: bool) -> String {
        let pairs = pair(given.split(' '), wanted.split(' '), by_name).into_iter();
        pairs.map(|(from, to)| format!("{from}>{to}")).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_file_goes_where_it_is_wanted_unless_there_is_doubt() {
        assert_eq!(
            paired("drop/a/X.png y.png", "a/x.png b/x.png c/y.png", false),
            "drop/a/X.png>a/x.png y.png>c/y.png"
        );
        assert_eq!(paired("u\u{308}.png", "ü.png", false), "u\u{308}.png>ü.png");
        assert_eq!(paired("A.png a.png", "a.png A.png", false), "A.png>A.png a.png>a.png");
        assert_eq!(paired("mine/x.png", "theirs/x.png", true), "mine/x.png>theirs/x.png");
        for (given, wanted, by_name) in [
            ("b/x.png", "a/x.png", false),
            ("x.png", "a/x.png b/x.png", true),
            ("a/x.png b/x.png", "x.png", true),
            ("ax.png", "x.png", true),
        ] {
            assert_eq!(paired(given, wanted, by_name), "", "{given}");
        }
    }
}
