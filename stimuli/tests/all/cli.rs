//! The command line as a user meets it.

use crate::folder::Folder;

#[test]
fn a_generated_instance_is_solved_drawn_and_modelled() {
    let folder = Folder::new();
    folder.write("a.json", &folder.run("generate --n 9 --distribution UO --seed 4").stdout);
    let solved = folder.run("solve a.json --leader or --anchor -90 --time-limit 60 --svg a.svg");
    assert_eq!((solved.code, solved.stderr.as_str()), (0, ""));
    let line = &solved.lines()[0];
    assert_eq!(line["status"], "optimal");
    assert_eq!(line["total_length"], line["lower_bound"]);
    assert_eq!(line["anchor"], 1.5 * std::f64::consts::PI);
    assert!(line["solve_ms"].is_number() && line["order"][8].is_u64() && line["ports"][8].is_f64());
    assert_eq!(folder.read("a.svg").matches("class=\"leader\"").count(), 9);
    assert!(folder.run("model a.json --leader sl").stdout.ends_with("\nEnd\n"));
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let folder = Folder::new();
    folder.write("bad.csv", "name,x,y\nA,NaN,1\n");
    folder.write("good.csv", "name,x,y\nA,0,1\nB,4,4\n");
    let outcome = folder.run("solve bad.csv none.csv good.csv --leader sl --labels uniform --with-instance");
    assert_eq!(outcome.code, 2);
    assert!(
        outcome.stderr.contains("bad.csv, row 2 (A): x is \"NaN\"") && outcome.stderr.contains("cannot read none.csv")
    );
    let [line] = &outcome.lines()[..] else { panic!("{}", outcome.stdout) };
    assert_eq!(line["file"], "good.csv");
    assert_eq!(line["instance"]["features"][1]["size"], 1.0);
}

#[test]
fn without_a_labeling_the_advice_works() {
    let folder = Folder::new();
    let case = crate::optima::cases().into_iter().find(|case| case.optima()[0].1.is_none()).unwrap();
    folder.write("a.json", &serde_json::to_string(&case.instance).unwrap());
    let proven = folder.run("solve a.json --leader sl");
    assert_eq!((proven.code, proven.lines()[0]["status"].as_str()), (3, Some("infeasible")));
    assert!(proven.stderr.contains("no crossing-free sl labeling exists"));
    let anchor = crate::between(&proven.stderr, "--anchor ", ",")[0];
    for advice in [&format!("--anchor {anchor}"), "--labels uniform"] {
        assert_eq!(folder.run(&format!("solve a.json --leader sl {advice}")).code, 0);
    }
    let unproven = folder.run("solve a.json --leader sl --method paper");
    assert_eq!((unproven.code, unproven.lines()[0]["status"].as_str()), (3, Some("unknown")));
    assert!(unproven.stderr.contains("was found"));
}

#[test]
fn misuse_and_failure_have_their_exit_codes() {
    let folder = Folder::new();
    folder.write("a.csv", "name,x,y\nA,0,1\n");
    for (arguments, code, message) in [
        ("solve a.csv --leader curved", 2, "sl, or"),
        ("solve a.csv --leader sl --time-limit -1", 2, "seconds"),
        ("solve a.csv --leader sl --anchor nan", 2, "not an angle"),
        ("solve a.csv --leader sl --name title", 2, "no column \"title\""),
        ("solve a.csv a.csv --leader sl --svg a.svg", 2, "one file"),
        ("solve a.csv --leader sl --svg a.csv", 2, "the input file"),
        ("solve a.csv --leader sl --svg none/a.svg", 1, "cannot write"),
        ("generate --n 0 --distribution u --seed 1", 2, "at least one"),
        ("experiment --out a.csv", 1, "cannot write"),
    ] {
        let outcome = folder.run(arguments);
        assert!(outcome.code == code && outcome.stderr.contains(message), "{arguments}: {}", outcome.stderr);
    }
}

#[test]
fn every_command_has_an_example_and_a_version() {
    let folder = Folder::new();
    for command in ["generate", "solve", "model", "experiment"] {
        assert!(folder.run(&format!("{command} --help")).stdout.contains(&format!("  orbital-stimuli {command} ")));
        assert!(folder.run(&format!("{command} --version")).stdout.contains(env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn a_row_of_the_experiment_can_be_reproduced_from_its_seed() {
    let folder = Folder::new();
    assert_eq!(folder.run("experiment --out out --max-n 30 --replicates 1 --runs 1").code, 0);
    let table = folder.read("out/experiment.csv");
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(
        rows[0].join(","),
        "instance,n,distribution,replicate,leader,method,status,total_length,lower_bound,solve_ms,seed"
    );
    assert_eq!(rows.len() - 1, 3 * 2 * (16 * 3 + 2));
    let row = rows.iter().find(|row| row[..6] == ["o_12_1", "12", "o", "1", "or", "exact"]).unwrap();
    folder.write("a.json", &folder.run(&format!("generate --n 12 --distribution o --seed {}", row[10])).stdout);
    assert_eq!(folder.run("solve a.json --leader or").lines()[0]["total_length"].to_string(), row[7]);
}
