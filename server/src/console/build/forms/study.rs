//! The forms for basics and contact, texts and recruitment.

use super::Choices::Fixed;
use super::Input::{Flag, Line, Lines, Many, Number, One, Prose};
use super::{Field, Page, field, group};

pub const BASICS: Page = Page {
    name: "basics",
    title: "Basics",
    lists: &[],
    groups: &[group("The study", STUDY), group("Contact", CONTACT), group("Who can take part", DEVICES)],
};

const STUDY: &[Field] = &[
    field("title", "Title", Line, "Participants see it, so it should not give your hypothesis away."),
    field(
        "language",
        "Language",
        Line,
        "A tag such as en or de-AT. For any but English, translate [strings] in the text editor.",
    )
    .usual("en"),
    field("seed", "Seed", Number, "The same seed gives the same orders and generated stimuli.").usual("1"),
];

const CONTACT: &[Field] = &[
    field("contact.name", "Name", Line, "The contact is shown on every page, and in the consent text."),
    field("contact.institution", "Institution", Line, ""),
    field("contact.email", "Email", Line, "Where participants can ask questions."),
];

const POINTERS: &[(&str, &str)] = &[("mouse", "Mouse or trackpad"), ("pen", "Pen"), ("touch", "Finger")];

const DEVICES: &[Field] = &[
    field("screening.pointers", "They may point with", Many(Fixed(POINTERS)), "").usual("mouse\npen"),
    field("screening.min_width", "Least screen width", Number, "In CSS pixels. Smaller screens are turned away.")
        .usual("600"),
    field("screening.min_height", "Least screen height", Number, "In CSS pixels.").usual("560"),
    field("screening.fullscreen", "Ask for fullscreen", Flag, "Trials outside it are flagged.").usual("true"),
];

pub const TEXTS: Page = Page {
    name: "texts",
    title: "Texts",
    lists: &[],
    groups: &[group("Consent", CONSENT), group("Along the way", ALONG)],
};

const CONSENT: &[Field] = &[
    field(
        "texts.consent",
        "Consent text",
        Prose,
        "Have it approved as your institution requires. Texts are Markdown: **bold**, ## Heading, - list, ![What it shows](pictures/a.png). They may use {contact}, {minutes} and {trials}.",
    ),
    field("screening.confirm", "Statements to tick", Lines, "One on each line.")
        .usual("I am 18 or older, have read the information above and agree to take part."),
];

const ALONG: &[Field] = &[
    field("texts.introduction", "Introduction", Prose, "A page after the device check."),
    field(
        "texts.tutorial",
        "Before the practice",
        Prose,
        "Each trial set can also have instructions of its own, under Trials.",
    ),
    field("texts.instructions", "Before the trials", Prose, ""),
    field("texts.debrief", "Debrief", Prose, "On the last page."),
];

pub const RECRUITING: Page = Page {
    name: "recruiting",
    title: "Quota and services",
    lists: &[],
    groups: &[
        group("Places", PLACES),
        group("Ids and completion code", IDS).folded(),
        group("Where each outcome leads", RETURNS).folded(),
    ],
};

const ACCESS: &[(&str, &str)] = &[("open", "Anyone with the study’s link"), ("links", "Only single-use links")];
const COUNTS: &[(&str, &str)] = &[("started", "Finished runs and runs under way"), ("finished", "Only finished runs")];
const SERVICES: &[(&str, &str)] = &[("", "None, or another"), ("prolific", "Prolific"), ("sona", "SONA")];

const PLACES: &[Field] = &[
    field("recruitment.access", "Who gets in", One(Fixed(ACCESS)), "").usual("open"),
    field("recruitment.quota", "Quota", Number, "How many participants you want. Empty: no limit."),
    field(
        "recruitment.quota_counts",
        "The quota counts",
        One(Fixed(COUNTS)),
        "On a paid panel, count only finished runs.",
    )
    .usual("started"),
    field("recruitment.inactive_minutes", "Minutes of silence", Number, "Then a run’s place is given away.")
        .usual("30"),
];

const IDS: &[Field] = &[
    field("recruitment.service", "Service", One(Fixed(SERVICES)), "Whose placeholders the link gets."),
    field(
        "recruitment.id_parameter",
        "Parameter with the id",
        Line,
        "The link must then carry it, and each id gets one run. Empty: the service’s usual one.",
    ),
    field(
        "recruitment.extra_parameters",
        "Further parameters",
        Lines,
        "One on each line. They go into the payment list.",
    ),
    field("recruitment.completion_code", "Code shown at the end", Line, "Only once the server holds all answers."),
];

const RETURNS: &[Field] = &[
    field(
        "recruitment.return_urls.finished",
        "Finished",
        Line,
        "A whole address. In each of these, {id} stands for the recruitment id.",
    ),
    field("recruitment.return_urls.declined", "Did not consent", Line, ""),
    field("recruitment.return_urls.withdrawn", "Withdrew", Line, ""),
    field("recruitment.return_urls.screened_out", "Screened out", Line, "By their device, or in practice."),
    field("recruitment.return_urls.full", "The study is full", Line, ""),
    field("recruitment.return_urls.taken_part", "Took part before", Line, ""),
    field("recruitment.return_urls.paused", "The study is paused", Line, ""),
    field("recruitment.return_urls.closed", "The study is closed", Line, ""),
];

pub const FILES: Page = Page { name: "files", title: "Files", lists: &[], groups: &[] };
