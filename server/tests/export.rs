//! The export's format, and the way from it to a report.

use crate::support::{COMMENT, Export, Participant, Researcher, SMALL, Server};
use std::collections::BTreeSet;
use std::io::Read;

#[tokio::test]
async fn the_export_meets_psych_ds_and_the_console_sends_the_same_files() {
    let server = Server::with(&format!("{SMALL}{COMMENT}"));
    Participant::finished(&server, "").await.post("questionnaire", &[("comment", "Grüße, \"世界\"\r\n=1")]).await;
    Participant::at_trials(&server, "").await.answer(1..=1).await;
    let export = server.export("live");

    let description = export.json("dataset_description.json");
    assert!(description["@type"] == "Dataset" && description["@context"] == "https://schema.org/");
    assert!(description["name"].is_string() && description["description"].is_string());
    let variables = description["variableMeasured"].as_array().unwrap();
    assert!(variables.iter().all(|variable| variable["description"].as_str().unwrap().len() > 5));
    assert!(variables.iter().all(|variable| variable["@type"] == "PropertyValue"));
    assert!(export.files().values().all(|bytes| !bytes.is_empty() && !bytes.starts_with("\u{feff}".as_bytes())));
    let described: BTreeSet<String> =
        variables.iter().map(|variable| variable["name"].as_str().unwrap().to_owned()).collect();
    let mut used = BTreeSet::new();
    for (path, bytes) in export.files().iter().filter(|(path, _)| path.starts_with("data/")) {
        for pair in path["data/".len()..].strip_suffix("_data.csv").unwrap().split('_') {
            let (keyword, value) = pair.split_once('-').unwrap();
            assert!(
                keyword.chars().all(|c| c.is_ascii_lowercase()) && value.chars().all(|c| c.is_ascii_alphanumeric()),
                "{path}"
            );
        }
        // The validator splits the first line as it stands, so a byte-order mark would join the first name.
        let header: Vec<&str> = std::str::from_utf8(bytes).unwrap().lines().next().unwrap().split(',').collect();
        assert!(header.iter().collect::<BTreeSet<_>>().len() == header.len() && !header.contains(&"row_id"), "{path}");
        assert!(csv::Reader::from_reader(&bytes[..]).records().all(|row| row.unwrap().len() == header.len()), "{path}");
        used.extend(header.into_iter().map(str::to_owned));
    }
    assert_eq!(used, described);
    assert_eq!(export.column("questionnaire", "value"), ["Grüße, \"世界\"\n=1"]);
    assert_eq!(export.column("participants", "status"), ["finished", "unfinished"]);
    assert_eq!(export.column("trials", "block"), ["1", "1", "2", "2", "1"]);

    let zip = Researcher::new(&server, "owner").await.post("/export.zip", &[("kind", "live")]).await;
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(zip.bytes)).unwrap();
    assert_eq!(archive.len(), export.files().len());
    for (path, bytes) in export.files() {
        let mut unpacked = Vec::new();
        archive.by_name(&path).unwrap().read_to_end(&mut unpacked).unwrap();
        assert!(unpacked == bytes, "{path}");
    }
}

#[tokio::test]
async fn the_workbook_holds_every_table_with_text_as_text_and_seeds_whole() {
    use calamine::{Data, Reader};
    let server = Server::with(&format!("{SMALL}{COMMENT}"));
    let comments = ["=1+1", "007", "42", "1-2", "Grüße; \"世界\"\n'x", "NA"];
    for comment in comments {
        Participant::finished(&server, "").await.post("questionnaire", &[("comment", comment)]).await.assert(303, "");
    }
    let export = server.export("live");
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(export.0.join("tables.xlsx")).unwrap();
    for table in ["participants", "trials", "questionnaire", "events", "pointer"] {
        let (sheet, csv) = (book.worksheet_range(table).unwrap(), export.table(table));
        let names = sheet.headers().unwrap();
        assert_eq!((sheet.height(), names.len()), (csv.len() + 1, csv[0].len()));
        for (cells, row) in sheet.rows().skip(1).zip(csv) {
            for (name, cell) in names.iter().zip(cells) {
                assert_eq!(cell.to_string(), row[name].strip_prefix('\'').unwrap_or(&row[name]), "{table} {name}");
                match name.as_str() {
                    "seed" | "value" => assert!(matches!(cell, Data::String(_))),
                    "rt_ms" | "trial" | "correct" if table != "questionnaire" => {
                        assert!(matches!(cell, Data::Float(_)))
                    }
                    _ => {}
                }
            }
        }
    }
    assert!(export.column("participants", "seed").iter().any(|seed| seed.len() == 16));
}

#[test]
fn the_exported_definition_rebuilds_the_same_stimuli_and_runs() {
    let first = Server::with(&format!("seed = 7\n{}", SMALL.replace("[\"uniform\"]", "[\"uniform\", \"nonuniform\"]")));
    first.simulate("--participants 6");
    let export = first.export("simulated");
    let mut second = Server::stopped();
    second.command(&["publish", export.0.join("materials/version-1/definition/study.toml").to_str().unwrap()]);
    second.start();
    second.simulate("--participants 6");
    let rebuilt = second.export("simulated");

    let materials = |export: &Export| {
        export
            .files()
            .into_iter()
            .filter(|(path, _)| !path.starts_with("data/") && path != "tables.xlsx")
            .collect::<Vec<_>>()
    };
    assert!(materials(&export) == materials(&rebuilt));
    for column in ["instance", "leader", "answer", "rt_ms"] {
        assert_eq!(export.column("trials", column), rebuilt.column("trials", column));
    }
    for row in export.table("trials") {
        assert!(
            export.0.join(format!("materials/version-1/stimuli/{}-{}.svg", row["instance"], row["leader"])).exists()
        );
    }
}

#[test]
fn the_first_start_serves_the_paper_and_54_simulated_participants_recover_its_effect() {
    let mut server = Server::stopped();
    server.start();
    server.simulate("--participants 54");
    let export = server.export("simulated");
    let stimuli = export.json("materials/version-1/stimuli.json");
    assert_eq!(
        stimuli.as_array().unwrap().iter().filter(|each| each["stimulus"]["solution"]["status"] == "optimal").count(),
        80
    );

    let trials = export.table("trials");
    let mean = |leader: &str| {
        let class = trials
            .iter()
            .filter(|row| row["leader"] == leader && row["labels"] == "uniform" && row["distribution"] == "o");
        class.map(|row| row["rt_ms"].parse::<f64>().unwrap()).sum::<f64>() / (54.0 * 6.0)
    };
    assert!((350.0..510.0).contains(&(mean("or") - mean("sl"))), "the paper's interval");
    orbital_analysis::report(&export.0, &server.path("report"), 1).unwrap();
    let report = std::fs::read_to_string(server.path("report/report.html")).unwrap();
    assert!(
        report.contains("Simulated")
            && report.contains(&export.json("study.json")["versions"][0]["hash"].as_str().unwrap()[..12])
    );
}
