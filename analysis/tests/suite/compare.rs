//! `compare` on small tables with the quirks of published data.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use crate::support::{Run, assert_close, list, number};

const COMPARE: &str = "compare {} --subject id --factor cond --value rt --draws 200 --json";

/// Six subjects, each slower in `hard` by their number in hundredths, and an error trial each.
fn table() -> String {
    let rows = (1..=6).map(|i| format!("s{i},hard,0.5{i},0\ns{i},easy,0.4,0\ns{i},easy,0.6,0\ns{i},easy,9.5,1\n"));
    format!("id,cond,rt,error\n{}", rows.collect::<String>())
}

fn correct_trials(content: impl AsRef<[u8]>) -> Run {
    Run::on(content, &format!("{COMPARE} --where error=0"))
}

#[test]
fn two_levels_get_the_exact_wilcoxon_test() {
    let result = correct_trials(table()).json();
    assert_eq!(
        [&result["test"], &result["subjects"], &result["statistic"]],
        [&json!("wilcoxon"), &json!(6), &json!(0.0)]
    );
    assert_close(&result["p"], 2.0 / 64.0);
    let pair = &result["pairs"][0];
    assert_eq!([&pair["a"], &pair["b"]], ["easy", "hard"]);
    assert_close(&pair["mean_difference"], -0.035);
    assert_close(&pair["p_adjusted"], 2.0 / 64.0);
    assert!(-0.06 < number(&pair["ci"][0]) && number(&pair["ci"][1]) < -0.01);
}

#[test]
fn more_levels_get_friedman_and_holm_in_numeric_order() {
    let rows = (1..=6).flat_map(|i| [20, 5, 100].map(|dose| format!("{i},{dose},{}\n", dose * i)));
    let table = format!("id,cond,rt\n{}", rows.collect::<String>());
    let result = Run::on(&table, COMPARE).json();
    assert_eq!(result["test"], "friedman");
    // Perfect agreement gives n (k − 1), and with two degrees of freedom the tail is exp(−x / 2).
    assert_close(&result["statistic"], 12.0);
    assert_close(&result["p"], (-6.0_f64).exp());
    let pairs: Vec<_> = list(&result["pairs"]).iter().map(|pair| [&pair["a"], &pair["b"]]).collect();
    assert_eq!(pairs, [["5", "20"], ["5", "100"], ["20", "100"]]);
    assert_close(&result["pairs"][2]["p_adjusted"], 3.0 / 32.0);
    assert_eq!(Run::on(&table, &format!("{COMPARE} --where cond=5 --where cond=100")).json()["test"], "wilcoxon");
}

#[test]
fn missing_values_are_skipped_then_incomplete_subjects_dropped() {
    let result = correct_trials(table() + "s1,hard,NA,0\ns2,NA,0.7,0\ns7,easy,0.5,0\ns7,hard,,0\n").json();
    assert_eq!(
        [&result["subjects"], &result["rows_used"], &result["rows_missing"], &result["subjects_dropped"]],
        [6, 18, 3, 1]
    );
    assert_close(&result["pairs"][0]["mean_difference"], -0.035);
}

#[test]
fn a_minus_sign_is_a_level_but_no_value() {
    let result = Run::on("id,cond,rt\na,-,1\na,-,-\na,null,3\n", COMPARE).json();
    assert_close(&result["pairs"][0]["mean_difference"], -2.0);
}

#[test]
fn truth_values_are_shares() {
    let table = "id,cond,rt\na,x,TRUE\na,x,FALSE\na,y,TRUE\nb,x,False\nb,y,true\n";
    assert_close(&Run::on(table, COMPARE).json()["pairs"][0]["mean_difference"], -0.75);
}

#[test]
fn a_table_gives_the_same_result_however_it_was_saved() {
    let plain = table();
    let semicolons = plain.replace(',', ";").replace('.', ",");
    let spellings = [
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into_bytes(),
        plain.replace('\n', "\r").trim_end().into(),
        plain.replace(',', "\t").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("sep=;\nFlanker task, 2 levels\n\n{semicolons};;;\n").into(),
        plain.replace("id,cond,rt", " ID ,\"Cond\",RT").replace(",0\n", ", FALSE,,\n\n").into(),
        plain.replace("s4,hard", "id,cond,rt,error\ns4,hard").into(),
    ];
    for spelling in spellings {
        assert_eq!(
            correct_trials(&spelling).json(),
            correct_trials(&plain).json(),
            "{}",
            String::from_utf8_lossy(&spelling)
        );
    }
}

#[test]
fn what_is_ambiguous_is_said_and_can_be_settled() {
    let table = "id;cond;rt\na;x;1,250\na;y;2,500\nb;x;1,000\nb;y;2,000\n";
    Run::on(table, COMPARE)
        .refused("line 2, column \"rt\": \"1,250\" may have a decimal mark or a thousands separator");
    assert_close(&Run::on(table, &format!("{COMPARE} --decimal comma")).json()["levels"][0]["mean"], 1.125);

    let latin = b"id,cond,rt\na,gr\xfcn,1\na,wei\xdf,2\n";
    assert!(Run::on(latin, COMPARE).stderr.contains("is not UTF-8 and was read as"));
    let stated = Run::on(latin, &format!("{COMPARE} --encoding latin1"));
    assert_eq!((&stated.json()["pairs"][0]["a"], stated.stderr.as_str()), (&json!("grün"), ""));
}

#[test]
fn a_between_subjects_factor_is_refused_even_if_two_ids_repeat() {
    let rows: String = (1..=20).map(|i| format!("{i},group{},{i}\n", i % 2)).collect();
    Run::on(format!("id,cond,rt\n{rows}"), COMPARE).refused("varies between subjects: 20 of 20");
    Run::on(format!("id,cond,rt\n{rows}1,group0,5\n2,group1,6\n"), COMPARE)
        .refused("varies between subjects: 18 of 20");
}

#[test]
fn an_id_that_stands_for_two_people_is_suspected() {
    let table = "id,lab,cond,rt\n1,a,x,1\n1,a,y,2\n2,a,x,1\n2,a,y,3\n3,a,x,1\n3,a,y,4\n2,b,x,1\n2,b,y,5\n";
    assert!(Run::on(table, COMPARE).stderr.contains("belong to subject \"2\""));
    let apart = Run::on(table, &format!("{COMPARE} --subject lab"));
    assert_eq!((&apart.json()["subjects"], apart.stderr.as_str()), (&json!(4), ""));
}

#[test]
fn mistakes_are_named() {
    Run::on(table(), &COMPARE.replace("rt", "time"))
        .refused("no column \"time\"; the columns are \"id\", \"cond\", \"rt\", \"error\"");
    Run::on(table(), &format!("{COMPARE} --where error=2")).refused("its values include \"0\", \"1\"");
    Run::on(table(), &format!("{COMPARE} --where cond=easy")).refused("only the level \"easy\"");
    let many: String = (0..40).map(|level| format!("a,{level},1\n")).collect();
    for (rows, cause) in [
        ("\r\n\r\na,x,slow\r\n", "line 4, column \"rt\": expected a number, not \"slow\""),
        ("a,x,0,5\n", "line 2: 4 cells under 3 column names"),
        ("a,x,1\na,\"y,2\nb,x,3\n", "line 3: a quotation mark is opened and never closed"),
        ("", "no row has a subject, a level and a value"),
        (&many, "more than 30 levels"),
    ] {
        Run::on(format!("id,cond,rt\n{rows}"), COMPARE).refused(cause);
    }
    Run::on(table().replace("s2,hard", "s2,Hard"), COMPARE)
        .refused("has the level \"Hard\" of \"cond\", first on line 6");
    Run::on([table().replace("hard", "zäh").as_bytes(), b"s1,z\xe4h,1,0"].concat(), COMPARE)
        .refused("line 26: this is not UTF-8");
    Run::on("", COMPARE).refused("the file is empty");
    Run::on("PK\x03\x04", COMPARE).refused("workbook or a zip archive");
}

#[test]
fn ties_give_a_reason_in_place_of_p() {
    let table = "id,cond,rt\na,x,1\na,y,1\nb,x,2\nb,y,2\n";
    let result = Run::on(table, COMPARE).json();
    assert_eq!((&result["p"], &result["not_computed"]), (&json!(null), &json!("all values are tied")));
    assert!(
        Run::on(table, &COMPARE.replace("--json", "")).stdout.contains("not computed, because all values are tied")
    );
}

#[test]
fn damaged_tables_are_compared_or_refused() {
    let pieces = ["\"", ",", ";", "\n", "\r", "\0", "NA", "1e50", "-", ".", "é", "\u{feff}", "1,000"];
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..150 {
        let mut bytes = table().into_bytes();
        for _ in 0..random.random_range(1..5) {
            let start = random.random_range(0..bytes.len() - 2);
            bytes.splice(start..start + random.random_range(0..3), pieces.choose(&mut random).unwrap().bytes());
        }
        let run = Run::on(&bytes, &COMPARE.replace("--json", ""));
        assert!([0, 2].contains(&run.code) && !run.stdout.contains("NaN"), "{}", run.stderr);
    }
}

#[test]
fn an_accent_is_the_same_as_one_character_or_two() {
    let whole = table().replace("easy", "ais\u{e9}");
    let mixed = whole.replacen('\u{e9}', "e\u{301}", 4);
    let command = format!("{COMPARE} --where cond=ais\u{e9} --where cond=hard");
    assert_eq!(Run::on(mixed, &command).json(), Run::on(whole, &command).json());
}

#[test]
fn a_column_name_is_found_however_its_accent_is_saved() {
    let command = COMPARE.replace("cond", "difficult\u{e9}");
    let with_heading = |name| Run::on(table().replacen("cond", name, 1), &command).json();
    assert_eq!(with_heading("difficulte\u{301}"), with_heading("difficult\u{e9}"));
}
