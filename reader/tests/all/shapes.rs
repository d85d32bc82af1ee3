//! Tables in text, in the shapes that programs leave them in.

use orbital_reader::number::DecimalMark;
use orbital_reader::{Sheet, Source, Table, Wanted};

use crate::{CLEAN, NAMES, like_clean, refusal, try_read};

#[test]
fn ordinary_forms_need_no_note() {
    for text in [
        CLEAN.replace(',', ";").replace('\n', "\r\n"),
        CLEAN.replace(',', " | "),
        CLEAN.replace(',', "   "),
        CLEAN.replace(",left,", ", \"left\", "),
        format!("Session 4, room 2\nid,77\n\n{CLEAN},,\n"),
        CLEAN.replace("p2,left", "\u{feff}\"id\",hand,rt\np2,left"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace("0.5", "0.5\0") + "\0\0",
    ] {
        assert_eq!(like_clean(text), "");
    }
}

#[test]
fn each_of_joined_files_is_read_by_its_own_header() {
    let first = "id,hand,rt,start\np1,left,0.5,9\np1,right,0.75,9\n";
    for second in [
        "id,hand,start,rt\np2,left,9,1\np2,right,9,0.25\n",
        "RT,Hand,ID\n1,left,p2\n0.25,right,p2\n",
        "date,key,id,rt,hand,start,end\nMay,f,p2,1,left,9,9\nMay,j,p2,0.25,right,9,9\n",
    ] {
        assert!(like_clean(format!("{first}{second}")).starts_with("The header changes in line 4."));
    }
    assert!(refusal(format!("{first}id;hand;rt\np2;left;1\n")).contains("line 4: a header with another separator"));
}

#[test]
fn a_column_that_one_of_joined_files_lacks_is_empty_there_and_told() {
    let (without, with) = ("id,hand,time\np1,left,5\n", "id,hand,rt\np2,left,1\n");
    for (text, rows, line) in
        [([without, with], ["p1 left ", "p2 left 1"], 1), ([with, without], ["p2 left 1", "p1 left "], 3)]
    {
        let (read, notes) = try_read(text.concat(), &NAMES).unwrap();
        assert_eq!(read, rows);
        assert!(notes[1].starts_with(&format!("The header in line {line} has no column \"rt\"")), "{notes:?}");
    }
}

#[test]
fn descriptions_under_the_header_are_skipped_aloud() {
    let (labels, ids) = ("ID,Hand used,Time in s\n", "\"{\"\"ImportId\"\":\"\"a\"\"}\",x,y\n");
    let under = |rows: &str| CLEAN.replace("rt\n", &format!("rt\n{rows}"));
    assert!(like_clean(under(labels)).ends_with("not as data: line 2."));
    assert!(like_clean(under(&format!("{labels}{ids}"))).ends_with("line 2, line 3."));
    assert!(like_clean(under(",,s\n")).ends_with("line 2."));
    let joined = under(labels).replace("p2,left", &format!("id,hand,rt\n{labels}p2,left"));
    assert!(like_clean(joined).ends_with("line 2, line 6."));
}

#[test]
fn a_first_row_with_a_bad_value_is_no_description() {
    assert_eq!(try_read(CLEAN.replace("0.5", "fast"), &NAMES).unwrap().0[0], "p1 left fast");
}

#[test]
fn row_names_are_read_as_r_does() {
    let rows = CLEAN.lines().skip(1).zip(1..).map(|(row, number)| format!("\"{number}\",{row}\n"));
    let text = format!("\"id\",\"hand\",\"rt\"\n{}", rows.collect::<String>());
    for text in [text.clone(), text.replace(',', " "), text.replace(',', "\t").replace('"', "")] {
        assert!(like_clean(text).contains("row name"));
    }
    let decimal_commas = "id,hand,rt\n1,left,0,5\n2,left,0,7\n";
    assert!(refusal(decimal_commas).starts_with("f, line 2: 4 cells under 3 column names"));
}

#[test]
fn json_records_are_rows() {
    let records: Vec<String> = (CLEAN.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()))
        .map(|cells| format!(r#"{{"rt":{},"id":"{}","hand":"{}","x":NaN}}"#, cells[2], cells[0], cells[1]))
        .collect();
    let list = |records: &[String]| format!("[{}]", records.join(","));
    let (first, second) = (list(&records[..2]), list(&records[2..]));
    for text in [
        list(&records),
        records.join("\n"),
        format!("{first}\n{second}"),
        format!("[{first},{second}]"),
        format!(r#"{{"version":1,"trials":{}}}"#, list(&records)),
        format!(r#"[{{"id":"p1","data":{}}},{{"id":"p2","data":{}}}]"#, first.replace("\"id\"", "\"a\""), second),
    ] {
        assert_eq!(like_clean(text), "");
    }
    let survey = r#"[{"rt":null},{"rt":7,"response":{"Q0":"yes"},"keys":[1,2]}]"#;
    assert_eq!(try_read(survey, &["rt", "response.Q0", "keys"]).unwrap().0, ["  ", "7 yes [1,2]"]);
    assert!(refusal("[{\"id\":1},\n{]").starts_with("f, line 2, column 2: this is not valid JSON"));
}

#[test]
fn percentages_are_told_and_may_not_mix_with_fractions() {
    let read = |text: &str| {
        let sheet = Sheet::open(Source::of_bytes("f", text.as_bytes(), 99, None)?, &Wanted::default())?;
        let mut values = Vec::new();
        sheet.for_each(|row| row.value(1, DecimalMark::Point).map(|value| values.push(value)))?;
        Ok::<_, orbital_reader::Error>((values, sheet.notes().concat()))
    };
    let (values, note) = read("a,b\n1,75%\n2,0\n3,7.5 %\n").unwrap();
    assert!(values == [75.0, 0.0, 7.5] && note.contains("75% counts as 75"));
    assert!(
        read("a,b\n1,75%\n2,0.8\n").unwrap_err().to_string().starts_with("f, line 3, column \"b\": expected a perc")
    );
}

#[test]
fn an_authors_words_stay_rows() {
    let text = "left,right,answer,level\nNone,NA,left,easy\nleft,right,same,1\nleft,right,same,\na,b,c,2\nd,e,f,3\n";
    let table = Table::read("f", text.as_bytes(), &["answer", "stimulus"]).unwrap();
    assert_eq!((table.rows.len(), table.notes.len()), (5, 0));
    assert_eq!(table.rows[0].cells, ["None", "NA", "left", "easy"]);
    assert_eq!(table.place(&table.rows[4]), "line 6");
}

#[test]
fn a_number_that_can_be_read_two_ways_is_refused() {
    let mark = |text: &str| Table::read("f", text.as_bytes(), &[]).unwrap().decimal_mark(&[1]);
    assert_eq!(mark("a;b\nx;1.234\ny;0,5\n"), Ok(DecimalMark::Comma));
    assert_eq!(mark("a,b\nx,1.234\n"), Ok(DecimalMark::Point));
    assert_eq!(mark("a;b\nx;1.234\n").unwrap_err().place, "line 2, column \"b\"");
}
