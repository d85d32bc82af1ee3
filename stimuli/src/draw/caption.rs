//! Names as their labels show them. One that is cut keeps the part in which it differs from the others.

use std::collections::HashMap;

use unicode_segmentation::UnicodeSegmentation;

use super::{
    script, text,
    wrap::{Fit, Name},
};

/// A name as its label shows it.
pub(crate) struct Caption {
    pub lines: Vec<String>,
    pub shortened: bool,
    pub right_to_left: bool,
}

impl Caption {
    pub fn text(&self) -> String {
        self.lines.join(" ")
    }
}

/// Sets each name in its label's `rooms`, as [`Name::fit`] takes them.
pub(super) fn set_apart(names: &[Name], rooms: &[Vec<f64>]) -> Vec<Caption> {
    let caption = |(name, rooms): (&Name, &Vec<f64>)| Caption {
        lines: name.lines(rooms),
        shortened: name.fit(rooms) == Fit::Cut,
        right_to_left: name.right_to_left,
    };
    let mut captions: Vec<Caption> = names.iter().zip(rooms).map(caption).collect();
    let index = Index::new(names);
    let letters = |text: &str| text.chars().filter(|letter| letter.is_alphanumeric()).count();
    for ((caption, name), rooms) in
        captions.iter_mut().zip(names).zip(rooms).filter(|((caption, _), _)| caption.shortened)
    {
        let forks = index.forks(&name.text);
        if forks.iter().any(|&fork| letters(&name.text[..fork]) >= letters(&caption.text())) {
            caption.lines = abridged(&name.text, &forks, rooms).lines(rooms);
        }
    }
    captions
}

/// The name without what it has in common with others, up to its last fork. As far as there is
/// room, whole words stay, and the first one too.
fn abridged(name: &str, forks: &[usize], rooms: &[f64]) -> Name {
    let keeping = |units: Vec<&str>, first: bool| {
        let (mut kept, mut end, mut at) = (String::new(), 0, 0);
        for unit in units {
            let bytes = at..at + unit.len();
            if (first && at == 0) || forks.iter().any(|fork| bytes.contains(&(*fork).min(name.len() - 1))) {
                kept += if end < at { "…" } else { "" };
                kept += unit;
                end = bytes.end;
            }
            at = bytes.end;
        }
        let fits = Name::new(format!("{kept}{}", if end < name.len() { "…" } else { "" })).fit(rooms) != Fit::Cut;
        (fits, Name::new(kept + &name[end..]))
    };
    let in_words = [true, false].into_iter().map(|first| keeping(script::words(name), first)).find(|(fits, _)| *fits);
    in_words.unwrap_or_else(|| keeping(name.graphemes(true).collect(), false)).1
}

/// The distinct names in order, to find where one parts from the others.
struct Index<'a> {
    sorted: Vec<&'a str>,
    /// The bytes with which each starts like the next.
    shared: Vec<usize>,
}

impl<'a> Index<'a> {
    fn new(names: &'a [Name]) -> Self {
        let mut sorted: Vec<&str> = names.iter().map(|name| name.text.as_str()).collect();
        sorted.sort_unstable();
        sorted.dedup();
        let shared = |two: &[&str]| -> usize {
            two[0].chars().zip(two[1].chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
        };
        Self { shared: sorted.windows(2).map(shared).collect(), sorted }
    }

    /// The offsets at which some other name first differs from this one; past a space, if there is one.
    fn forks(&self, name: &str) -> Vec<usize> {
        let (before, after) = self.shared.split_at(self.sorted.partition_point(|other| *other < name));
        let least_so_far = |least: &mut usize, &shared: &usize| {
            *least = shared.min(*least);
            Some(*least + usize::from(name[*least..].starts_with(' ')))
        };
        let earlier = before.iter().rev().scan(usize::MAX, least_so_far);
        let mut forks: Vec<usize> = earlier.chain(after.iter().scan(usize::MAX, least_so_far)).collect();
        forks.dedup();
        forks
    }
}

/// A sentence for each name that was cut.
pub(crate) fn warnings(names: &[Name], captions: &[Caption]) -> Vec<String> {
    let shortened = names.iter().zip(captions).filter(|(_, caption)| caption.shortened);
    shortened.map(|(name, caption)| text::shortened_warning(&name.text, &caption.text())).collect()
}

/// The number of features whose caption is also that of a feature with another name.
pub(crate) fn alike(names: &[Name], captions: &[Caption]) -> usize {
    let mut sharing: HashMap<String, Vec<usize>> = HashMap::new();
    for (feature, caption) in captions.iter().enumerate() {
        sharing.entry(caption.text()).or_default().push(feature);
    }
    let mixed = |group: &Vec<usize>| group.iter().any(|&feature| names[feature].text != names[group[0]].text);
    sharing.into_values().filter(mixed).flatten().count()
}
