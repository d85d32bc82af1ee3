//! The further factors of an orbital study, from the definition to the report.

use crate::support::{Export, Server};
use std::collections::{BTreeMap, BTreeSet};

const DESIGN: &str = r#"
[design]
leaders = ["sl", "or", "ror"]
labels = "uniform"
tasks = "feature"
sizes = 6
distributions = "o"
repetitions = 2
backgrounds = ["none", "generated"]
orientations = ["along", "upright"]
diameters_mm = [40, 90]
between = "diameters_mm"
instance_lists = 3

[[hypotheses]]
id = "map"
measure = "time"
factor = "background"
expect = "none < generated"

[[hypotheses]]
id = "size"
measure = "time"
factor = "diameter_mm"
expect = "90 < 40"

[[hypotheses]]
id = "tracks"
measure = "time"
factor = "leader"
expect = "ror < sl"
"#;

#[test]
fn effects_of_a_map_and_of_size_reach_the_report() {
    let mut server = Server::stopped();
    server.publish("orbital", DESIGN);
    server.start();
    server.simulate(
        "--participants 24 --plant time:background=generated:0.4 --plant time:diameter_mm=40:1.5 --plant time:leader=ror:0.3",
    );
    let export = server.export("simulated");

    let mut instances: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let (trials, participants) = (export.table("trials"), export.table("participants"));
    assert_eq!(trials.len(), 24 * 24);
    for trial in &trials {
        let participant = participants.iter().find(|row| row["participant"] == trial["participant"]).unwrap();
        assert_eq!(trial["diameter_mm"], participant["diameter_mm"]);
        assert!(trial["instance"].contains(&format!("-{}-{}-", trial["background"], trial["orientation"])));
        assert!(export.0.join("materials/version-1").join(&trial["stimulus"]).is_file());
        instances.entry(trial["instance"].clone()).or_default().insert(participant["list"].clone());
    }
    assert!(instances.len() == 3 * 8 && instances.values().all(|lists| lists.len() == 1));

    orbital_analysis::report(&export.0, &server.path("report"), 1).unwrap();
    let results = Export(server.path("report")).json("results.json");
    let verdicts = ["map", "size", "tracks"].map(|id| results["hypotheses"][id]["verdict"] == "supported");
    assert_eq!(verdicts, [true, true, false], "{}", results["hypotheses"]);
}
