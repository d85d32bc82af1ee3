//! Chooses the columns of names and sizes.

use std::collections::HashSet;

use orbital_reader::text::{listed, quoted};

use super::{Position, headings::Headings};
use crate::read::{options::Reading, table::Table};

// In each list, an earlier word is preferred.
const NAME: &str =
    "name label title nom nombre nome naam namn navn nazwa bezeichnung название наименование 名称 名前 이름";
const PLACE: &str = "city town place station stadt ort ville город text";
const THING: &str = "establishment school facility site stop venue building museum hospital library park poi \
    organisation organization institution company schule einrichtung haltestelle standort etablissement établissement \
    libelle libellé denominazione nimi název 施設名";
const PERSON: &str = "manager head headteacher teacher principal director contact owner author user editor creator \
    person staff officer chair mayor ceo architect artist observer collector recorder surveyor first last given family \
    sur middle nick maiden full vor nach leiter leitung schulleiter schulleitung ansprechpartner kontakt inhaber \
    directeur responsable responsabile dirigente contacto prénom prenom";
/// Words for what a place belongs to or has, rather than is.
const RELATED: &str = "admin country county state province region district borough ward municipality authority la \
    street road type category class group file image layer operator network line route parent alt old code id url";

/// What a heading promises, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Promise {
    Name,
    Place,
    Qualified,
    Thing,
    Related,
    Person,
}

/// The headings that sound like names, the likeliest first.
fn candidates(headings: &Headings) -> Vec<(Promise, usize)> {
    let stem =
        |column: usize| ["name", "label", "naam"].iter().find_map(|end| headings.joined[column].strip_suffix(end));
    let is_about = |column, list: &str| {
        headings.has_word(column, list)
            || stem(column).is_some_and(|stem| list.split_whitespace().any(|word| word == stem))
    };
    let qualified =
        |column| match (is_about(column, PERSON) && headings.joined[column] != "fullname", is_about(column, RELATED)) {
            (true, _) => (Promise::Person, column),
            (_, true) => (Promise::Related, column),
            _ => (Promise::Qualified, column),
        };
    let exact = |list, promise| headings.exactly(list).into_iter().map(move |column| (promise, column));
    let contain =
        headings.like(&format!("{NAME} {PLACE}")).into_iter().chain(headings.columns().filter(|&c| stem(c).is_some()));
    let all = exact(NAME, Promise::Name).chain(exact(PLACE, Promise::Place)).chain(contain.map(qualified));
    let mut seen = HashSet::new();
    let mut found: Vec<_> =
        all.chain(exact(THING, Promise::Thing)).filter(|(_, column)| seen.insert(*column)).collect();
    found.sort_by_key(|(promise, _)| *promise);
    found
}

/// The share of rows that a column tells apart by words.
fn distinction(table: &Table, column: usize) -> f64 {
    let is_words = |cell: &&str| cell.contains(char::is_alphabetic) && !cell.contains("://") && !cell.contains('@');
    let different: HashSet<_> = table.values(column).into_iter().filter(is_words).collect();
    different.len() as f64 / table.sample().count().max(1) as f64
}

pub(in crate::read) fn name(
    table: &Table,
    position: &Position,
    is_map: bool,
    reading: &mut Reading,
) -> Result<Option<usize>, String> {
    let headings = Headings::new(&table.header);
    if let Some(name) = &reading.options.name {
        return headings.named(name).map(Some);
    }
    let taken = position.columns();
    let mut found = candidates(&headings);
    found.retain(|(_, column)| !taken.contains(column));
    if !is_map {
        return Ok(found.first().map(|&(_, column)| column));
    }
    let tells_apart = |column| distinction(table, column) > 0.5;
    let good: Vec<_> = found.iter().copied().filter(|&(_, column)| tells_apart(column)).collect();
    let is_unknown = |column: &usize| !taken.contains(column) && found.iter().all(|(_, known)| known != column);
    let is_prose = |column: &usize| {
        let has_digits = |cell: &&str| cell.contains(|c: char| c.is_ascii_digit());
        let cells = table.values(*column);
        2 * cells.iter().filter(|cell| has_digits(cell) || cell.len() > 100).count() < cells.len()
    };
    let is_personal = |column: &usize| headings.has_word(*column, PERSON);
    let texts = headings.columns().filter(is_unknown).filter(|c| !is_personal(c) && tells_apart(*c) && is_prose(c));
    let texts: Vec<usize> = texts.take(8).collect();
    // A column called "name" holds even if names repeat or are numbers, as long as it has several.
    let is_varied = |column| table.values(column).into_iter().collect::<HashSet<_>>().len() > 1;
    let plain =
        found.iter().find(|&&(promise, column)| promise == Promise::Name && (is_varied(column) || good.is_empty()));
    let promising = good.iter().find(|(promise, _)| *promise < Promise::Related);
    let weak = |most| found.iter().find(|&&(promise, column)| promise <= most && is_varied(column)).map(|own| own.1);
    let in_place_of_poor = || texts.first().copied().filter(|_| !found.is_empty());
    let chosen = plain.or(promising).map(|own| own.1).or_else(in_place_of_poor).or_else(|| weak(Promise::Related));
    let chosen = chosen.or_else(|| found.iter().find(|(promise, _)| *promise < Promise::Person).map(|own| own.1));

    let option = reading.naming.option("name");
    let names = |columns: &[usize]| listed(columns.iter().take(6).map(|&column| &table.header[column]));
    let Some(column) = chosen else {
        let others: Vec<usize> = texts.into_iter().chain(found.iter().map(|own| own.1)).collect();
        let among = if others.is_empty() { String::new() } else { format!(", such as {}", names(&others)) };
        reading.warn(format!(
            "No column of names was recognised, so the features are numbered; choose one with {option}{among}."
        ));
        return Ok(None);
    };
    let promise = found.iter().find(|own| own.1 == column).map(|own| own.0);
    let is_rival = |&&(other, own): &&(Promise, usize)| {
        own != column
            && match promise {
                Some(Promise::Name) => other == Promise::Name || other == Promise::Thing && own < column,
                _ => true,
            }
    };
    let mut rivals: Vec<usize> = good.iter().filter(is_rival).map(|own| own.1).collect();
    let is_plain = promise.is_some_and(|promise| promise <= Promise::Place) && found[0].1 == column;
    if !is_plain {
        rivals.extend(texts.iter().filter(|&&other| other != column));
    }
    if !rivals.is_empty() || !is_plain && (found.len() > 1 || promise.is_none_or(|own| own == Promise::Related)) {
        let among = if rivals.is_empty() { String::new() } else { format!(", such as {}", names(&rivals)) };
        let heading = quoted(&table.header[column]);
        reading.warn(format!("Names were taken from the column {heading}. Choose another with {option}{among}."));
    }
    Ok(Some(column))
}

/// The column of sizes. In a map, one that is only called "size" must mostly hold numbers.
pub(in crate::read) fn size(
    table: &Table,
    position: &Position,
    is_map: bool,
    reading: &mut Reading,
) -> Result<Option<usize>, String> {
    let headings = Headings::new(&table.header);
    let is_declined =
        |name: &str| name.is_empty() || name.eq_ignore_ascii_case("none") && headings.find(name).is_none();
    match reading.options.size.as_deref() {
        Some(name) if is_declined(name) && is_map => return Ok(None),
        Some(name) if is_declined(name) => {}
        Some(name) => return headings.named(name).map(Some),
        None => {}
    }
    let found = headings.exactly("size labelsize").first().copied();
    let Some(column) = found.filter(|_| is_map) else { return Ok(found) };
    let (numbers, heading) = (table.numbers(&[column]), quoted(&table.header[column]));
    let cells = table.values(column);
    let is_numeric = |cell: &str| {
        cell.starts_with(|c: char| c.is_numeric() || "+-−.'".contains(c)) && !cell.ends_with(char::is_alphabetic)
    };
    if 2 * cells.iter().filter(|cell| is_numeric(cell)).count() <= table.sample().count() {
        reading.warn(format!("The column {heading} does not hold numbers, so the labels' lengths follow their texts."));
        return Ok(None);
    }
    let sizes = || cells.iter().filter_map(|cell| numbers.read(cell).ok());
    let is_like_an_instance =
        position.is_plane() && sizes().fold(0.0, f64::max) <= 10.0 * sizes().fold(f64::MAX, f64::min);
    if headings.joined[column] == "size" && !is_like_an_instance {
        let remedy = reading.naming.set(&[("size", "none")]);
        reading.warn(format!("The labels' lengths follow the column {heading}. To follow their texts, use {remedy}."));
    }
    Ok(found)
}
