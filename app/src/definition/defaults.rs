//! The files that a new study starts from.

use super::texts::{OWN_TEXTS, PAPER_TEXTS};
use crate::reading::files::{Files, MAIN_FILE};
use crate::strings;

/// What participants read where `[texts]` names no file for `key`.
pub fn default_text(key: &str, orbital: bool) -> &'static str {
    let texts = if orbital { PAPER_TEXTS } else { OWN_TEXTS };
    texts.into_iter().find(|(name, _)| *name == key).map_or("", |(_, text)| text)
}

impl Files {
    /// The paper's study.
    pub fn default_study() -> Self {
        let main = include_str!("../../default/study.toml").to_owned() + &strings::commented(false);
        let texts = PAPER_TEXTS.map(|(name, text)| (format!("texts/{name}.md"), text.into()));
        texts.into_iter().chain([(MAIN_FILE.to_owned(), main.into_bytes())]).collect()
    }

    /// Adds what a study of one's own leaves to defaults but should see: the consent text and the strings.
    pub fn with_own_defaults(mut self) -> Self {
        let Some(main) = self.sources.get_mut(MAIN_FILE) else { return self };
        let source = String::from_utf8_lossy(main).into_owned();
        if source.contains("[[trial_sets]]") && !source.contains("[strings]") && !source.contains("[texts]") {
            let texts = "\n# Markdown files. They may use {contact}, {minutes} and {trials}, and show pictures and tables.\n\
                [texts]\nconsent = \"texts/consent.md\"\ndebrief = \"texts/debrief.md\"\n";
            *main = (source + texts + &strings::commented(true)).into_bytes();
            let named = OWN_TEXTS.iter().filter(|(name, _)| ["consent", "debrief"].contains(name));
            self.sources.extend(named.map(|(name, text)| (format!("texts/{name}.md"), text.as_bytes().to_vec())));
        }
        self
    }
}
