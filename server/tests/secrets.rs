//! Right answers, completion codes and credit tokens reach only those who have earned them.

use crate::support::{COMMENT, Participant, Researcher, SMALL, Server, Visitor, program, run};
use reqwest::{Method, RequestBuilder};

#[tokio::test]
async fn the_listening_port_serves_no_simulation_whatever_a_request_says() {
    let server = Server::with(&format!("{SMALL}[recruitment]\ncompletion_code = \"PAY123\""));
    let mut side = Visitor::at_side_port(&server).await;
    side.get("/s/orbital/simulation").await.assert(200, "PAY123");
    side.send(Method::GET, "/s/orbital/simulation", |request| request.header("host", "web.example"))
        .await
        .assert(403, "127.0.0.1");

    let mut person = Participant::at_trials(&server, "").await;
    let port = person.browser.get("/s/orbital/simulation").await.headers["orbital-simulation-port"].clone();
    let like_simulate = |request: RequestBuilder| {
        let host = format!("127.0.0.1:{}", port.to_str().unwrap());
        let request = request.header("host", host).header("orbital-simulation-port", &port);
        request.header("user-agent", "orbital-study simulate").body("code=AAAAAAAAAAAAAAAAAAAA&version=1&confirm0=on")
    };
    for (method, route) in [(Method::GET, "simulation"), (Method::POST, "simulation/drop-out")] {
        person.browser.send(method, &format!("/s/orbital/{route}"), like_simulate).await.assert(403, "own machine");
    }
    Visitor::new(&server)
        .send(Method::POST, "/s/orbital/consent?simulated=1", like_simulate)
        .await
        .assert(403, "own machine");

    let elsewhere = tempfile::tempdir().unwrap();
    let (code, _, err) = run(server.simulation("--participants 1").current_dir(elsewhere.path()));
    assert_eq!((code, server.export("simulated").table("trials").len()), (0, 4), "{err}");
}

#[tokio::test]
async fn no_file_of_an_export_or_a_report_holds_a_secret_and_its_definition_passes_check() {
    const SECRETS: [&str; 6] = ["c7f00d42", "a1b2c3d4e5f6", "0ld0ld0ld", "later777", "intext99", "panel.example"];
    let credit =
        "https://panel.example/webstudy_credit.aspx?experiment_id=7&credit_token=a1b2c3d4e5f6&survey_code={id}";
    let mut server = Server::stopped();
    let text = "Your code is C7F00D42. [Credit](https://a.example/?e=7&token=a1b2c3d4e5f6) or <https://b.example/?cc=INTEXT99>";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(server.path("text.md"), utf16).unwrap();
    let settings = format!(
        "# Next time: LATER777\ntexts = {{ consent = 'text.md', debrief = 'text.md' }}\n{SMALL}{}\
        [strings]\ncompletion_code = 'Code: {{code}}'\nfinished_text = 'Type C7F00D42'\n\
        [recruitment]\nid_parameter = 'id'\ncompletion_code = 'C7F00D42' # see c7f00d42\n\
        # completion_code = \"0LD0LD0LD\"\nreturn_urls.finished = '{credit}'\n",
        COMMENT.replace("Anything else?", "Did you note C7F00D42?")
    );
    server.publish("orbital", &settings);
    server.start();
    let mut person = Participant::finished(&server, "?id=1").await;
    person.post("questionnaire", &[("comment", "I have C7F00D42")]).await.assert(303, "");
    person.home().await.assert(200, "credit_token=a1b2c3d4e5f6");
    server.publish("orbital", &format!("{SMALL}[recruitment]\ncompletion_code = 'LATER777'"));

    let export = server.export("live");
    let mut researcher = Researcher::new(&server, "owner").await;
    for (route, folder) in [("/report.zip", "report"), ("/export.zip", "console")] {
        let bytes = researcher.post(route, &[("kind", "live")]).await.bytes;
        zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap().extract(export.0.join(folder)).unwrap();
    }
    let workbook = std::fs::File::open(export.0.join("tables.xlsx")).unwrap();
    zip::ZipArchive::new(workbook).unwrap().extract(export.0.join("workbook")).unwrap();
    for (path, bytes) in export.files() {
        let text = String::from_utf8_lossy(&bytes).replace('\0', "").to_lowercase();
        assert_eq!(SECRETS.iter().find(|secret| text.contains(*secret)), None, "{path}");
    }
    assert_eq!(export.column("questionnaire", "value"), ["I have REDACTED"]);
    let (code, _, err) = run(program().arg("check").arg(export.0.join("materials/version-1/definition/study.toml")));
    assert_eq!(code, 0, "{err}");
}
