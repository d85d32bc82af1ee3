//! The forms, as data: pages of groups of fields, and lists whose entries each have such groups.

mod asking;
mod orbital;
mod sets;
mod study;

pub const PAGES: [&Page; 8] = [
    &study::BASICS,
    &sets::TRIALS,
    &orbital::DESIGN,
    &study::TEXTS,
    &asking::QUESTIONS,
    &asking::HYPOTHESES,
    &study::RECRUITING,
    &study::FILES,
];

pub struct Page {
    /// In its address.
    pub name: &'static str,
    pub title: &'static str,
    pub lists: &'static [List],
    pub groups: &'static [Group],
}

/// Such as `[[questions]]`.
pub struct List {
    pub key: &'static str,
    pub title: &'static str,
    pub noun: &'static str,
    pub help: &'static str,
    /// Headings and keys of its table. The first names an entry.
    pub columns: &'static [(&'static str, &'static str)],
    /// What the form of a new entry starts with. `#` stands for a number that is not in use.
    pub fresh: &'static [(&'static str, &'static str)],
    pub orbital: bool,
    pub groups: &'static [Group],
}

pub struct Group {
    pub title: &'static str,
    /// Closed until one of its fields has a problem.
    pub folded: bool,
    /// Only for a study with orbital trials.
    pub orbital: bool,
    pub fields: &'static [Field],
}

#[derive(Clone, Copy)]
pub struct Field {
    /// Its path in `study.toml`, or in its entry.
    pub key: &'static str,
    pub label: &'static str,
    pub input: Input,
    pub help: &'static str,
    /// What holds if it is not set, as the form shows it.
    pub usual: &'static str,
    /// It applies only if that field has one of these values, or with none listed, any.
    pub when: Option<(&'static str, &'static [&'static str])>,
}

#[derive(Clone, Copy)]
pub enum Input {
    Line,
    /// A line, with suggestions.
    Suggested(Choices),
    Number,
    Numbers,
    /// One number, or two to jitter between.
    Span,
    Flag,
    One(Choices),
    Many(Choices),
    /// A list with an entry on each line.
    Lines,
    /// The Markdown in the file that the setting names.
    Prose,
}

#[derive(Clone, Copy)]
pub enum Choices {
    /// Values and their labels.
    Fixed(&'static [(&'static str, &'static str)]),
    /// The names of a list's entries: the list, and the key that names one.
    Entries(&'static str, &'static str),
    Factors,
    Measures,
    Comparisons,
    /// Tables and maps.
    Data,
    Pictures,
}

const fn field(key: &'static str, label: &'static str, input: Input, help: &'static str) -> Field {
    Field { key, label, input, help, usual: "", when: None }
}

const fn group(title: &'static str, fields: &'static [Field]) -> Group {
    Group { title, folded: false, orbital: false, fields }
}

impl Field {
    const fn usual(self, usual: &'static str) -> Self {
        Self { usual, ..self }
    }

    const fn when(self, key: &'static str, values: &'static [&'static str]) -> Self {
        Self { when: Some((key, values)), ..self }
    }

    /// `values` has what each field of its form shows.
    pub fn applies(&self, values: &orbital_app::questionnaire::Fields) -> bool {
        self.when.is_none_or(|(key, wanted)| {
            let value = values.get(key).map_or("", String::as_str);
            if wanted.is_empty() { !value.is_empty() } else { wanted.contains(&value) }
        })
    }
}

impl Group {
    const fn folded(self) -> Self {
        Self { folded: true, ..self }
    }

    const fn orbital(self) -> Self {
        Self { orbital: true, ..self }
    }
}

impl List {
    pub fn name_key(&self) -> &'static str {
        self.columns[0].1
    }

    /// A setting's value as its form words it.
    pub fn label_of<'a>(&self, key: &str, value: &'a str) -> &'a str {
        let field = self.groups.iter().flat_map(|group| group.fields).find(|field| field.key == key);
        let Some(Input::One(Choices::Fixed(choices))) = field.map(|field| field.input) else { return value };
        choices.iter().find(|(each, _)| *each == value).map_or(value, |(_, label)| label)
    }
}

/// One form: a page's own, or that of an entry of one of its lists. An entry past the last is a new one.
#[derive(Clone, Copy)]
pub struct Spot {
    pub page: &'static Page,
    pub entry: Option<(&'static List, usize)>,
}

impl Spot {
    pub fn page(name: &str) -> Option<Self> {
        PAGES.into_iter().find(|page| page.name == name).map(|page| Self { page, entry: None })
    }

    pub fn entry(list: &str, index: usize) -> Option<Self> {
        PAGES.into_iter().find_map(|page| {
            let list = page.lists.iter().find(|each| each.key == list)?;
            Some(Self { page, entry: Some((list, index)) })
        })
    }

    /// The form that has a field for this setting, and that field.
    pub fn of_setting(path: &str) -> Option<(Self, &'static Field)> {
        let mut parts = path.split('.');
        let entry = parts.next().zip(parts.next()).and_then(|(list, index)| Self::entry(list, index.parse().ok()?));
        entry
            .into_iter()
            .chain(PAGES.map(|page| Self { page, entry: None }))
            .find_map(|spot| Some((spot, spot.fields(true).into_iter().find(|field| spot.concerns(field, path))?)))
    }

    /// Below the study. It ends in `?` or `&`.
    pub fn route(&self) -> String {
        let entry = self.entry.map(|(list, index)| format!("list={}&entry={index}&", list.key));
        format!("/build/{}?{}", self.page.name, entry.unwrap_or_default())
    }

    pub fn groups(&self, orbital: bool) -> Vec<&'static Group> {
        let groups = self.entry.map_or(self.page.groups, |(list, _)| list.groups);
        groups.iter().filter(|group| orbital || !group.orbital).collect()
    }

    pub fn fields(&self, orbital: bool) -> Vec<&'static Field> {
        self.groups(orbital).into_iter().flat_map(|group| group.fields).collect()
    }

    pub fn path(&self, key: &str) -> String {
        self.entry.map_or(key.to_owned(), |(list, index)| format!("{}.{index}.{key}", list.key))
    }

    /// Whether a problem with this setting is shown at this field.
    pub fn concerns(&self, field: &Field, setting: &str) -> bool {
        self.path(field.key) == setting || self.path(field.key) == format!("{setting}.column")
    }
}
