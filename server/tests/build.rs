//! Building a study in the console: forms, uploads, previews, presets and versions.

use crate::support::{Participant, Reply, Researcher, SMALL, Server, Visitor, between};
use reqwest::Method;
use std::collections::BTreeMap;
use std::io::{Cursor, Write};

const PAGES: [&str; 8] = ["basics", "trials", "design", "texts", "questions", "hypotheses", "recruiting", "files"];
const TABLE: &str = "Image;Correct;Chart;note\na.svg;l;bar;1,5\nb.svg;r;bar;2\nc.svg;l;pie;3\nd.svg;r;pie;4\n";

fn svg(width: usize) -> Vec<u8> {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="9"><rect width="5" height="5"/></svg>"#)
        .into_bytes()
}

fn unescaped(html: &str) -> String {
    html.replace("&quot;", "\"").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}

/// The study `orbital`, made in the console from a starter.
async fn started(starter: &str) -> (Server, Researcher) {
    let mut server = Server::stopped();
    server.publish("first", SMALL);
    server.start();
    let mut owner = Researcher::new(&server, "owner").await;
    let form = [("csrf", owner.csrf.as_str()), ("slug", "orbital"), ("template", starter)];
    owner.browser.post("/admin/studies", &form).await.assert(303, "");
    (server, owner)
}

/// A form as a browser would send it untouched, read from the page's markup.
#[derive(Clone)]
struct Form(String, BTreeMap<String, String>);

impl Form {
    async fn open(person: &mut Researcher, route: &str) -> Self {
        let page = person.get(route).await.assert(200, "").text;
        let html = page.split("<form ").find(|form| form.contains("name=\"was\"")).unwrap();
        let mut fields = BTreeMap::new();
        for (at, _) in html.match_indices(" name=\"") {
            let (tag, rest) = (&html[html[..at].rfind('<').unwrap()..], &html[at..]);
            let (name, opening) = (between(rest, "\"", "\""), between(tag, "<", ">"));
            let value = match opening.split(' ').next().unwrap() {
                "textarea" => between(tag, ">\n", "</textarea>"),
                "select" => {
                    let mut options = between(tag, ">", "</select>").split("<option").skip(1);
                    let first = options.clone().next().unwrap();
                    between(options.find(|option| option.contains(" selected")).unwrap_or(first), "value=\"", "\"")
                }
                "input" if !opening.contains("checkbox") || opening.contains(" checked") => {
                    between(opening, "value=\"", "\"")
                }
                _ => continue,
            };
            fields.insert(unescaped(name), unescaped(value).replace('\n', "\r\n"));
        }
        fields.remove("csrf");
        Self(route.to_owned(), fields)
    }

    /// An empty value also unticks a box.
    async fn send(&self, person: &mut Researcher, changes: &[(&str, &str)]) -> Reply {
        let mut fields: BTreeMap<&str, &str> =
            self.1.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        fields.extend(changes.iter().copied());
        person.post(&self.0, &fields.into_iter().filter(|(_, value)| !value.is_empty()).collect::<Vec<_>>()).await
    }
}

async fn fill(person: &mut Researcher, route: &str, changes: &[(&str, &str)]) {
    Form::open(person, route).await.send(person, changes).await.assert(303, "");
}

async fn file(person: &mut Researcher, path: &str) -> String {
    let page = person.get(&format!("/definition?file={path}")).await.text;
    unescaped(between(between(&page, "<textarea", "/textarea>"), ">\n", "<"))
}

async fn upload(person: &mut Researcher, files: &[(&str, &[u8])]) -> Reply {
    let mut body =
        format!("--b\r\nContent-Disposition: form-data; name=\"csrf\"\r\n\r\n{}\r\n", person.csrf).into_bytes();
    for (name, content) in files {
        write!(body, "--b\r\nContent-Disposition: form-data; name=\"files\"; filename=\"{name}\"\r\n\r\n").unwrap();
        body.extend([content, &b"\r\n"[..]].concat());
    }
    body.extend(b"--b--\r\n");
    let fill =
        |request: reqwest::RequestBuilder| request.header("content-type", "multipart/form-data; boundary=b").body(body);
    person.browser.send(Method::POST, "/admin/studies/orbital/definition/upload?from=trials", fill).await
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

async fn adopt(person: &mut Researcher) {
    let meanings = [
        ("stamp", "image,correct,chart,note"),
        ("column-0", "stimulus"),
        ("column-1", "answer"),
        ("column-2", "within"),
    ];
    person.post("/definition/columns?table=t.csv", &meanings).await.assert(303, "");
}

/// A draft of four trials.
async fn own_draft() -> (Server, Researcher) {
    let (server, mut owner) = started("example:blank").await;
    let pictures = [("x/a.svg", svg(11)), ("x/b.svg", svg(12)), ("x/c.svg", svg(13)), ("x/d.svg", svg(14))];
    let zip = zipped(&pictures.each_ref().map(|(name, svg)| (*name, &svg[..])));
    upload(&mut owner, &[("p.zip", &zip), ("t.csv", TABLE.as_bytes())])
        .await
        .assert(200, "4 pictures and 1 other file");
    adopt(&mut owner).await;
    (server, owner)
}

#[tokio::test]
async fn every_starter_is_valid_and_saving_its_forms_untouched_changes_no_byte() {
    for starter in ["", "example:proportions", "example:staircase", "example:flanker", "example:ulm"] {
        let (server, mut owner) = started(starter).await;
        owner.get("/build").await.assert(200, "It is not published yet");
        let mut database = server.database().await;
        let before = Server::data_version(&mut database).await;
        for page in PAGES {
            let html = owner.get(&format!("/build/{page}")).await.assert(200, "").text;
            let entries =
                html.split("href=\"/admin/studies/orbital").map(|link| unescaped(link.split('"').next().unwrap()));
            // The last link of a list adds an entry.
            let entries = entries.filter(|route| {
                route.contains("&entry=")
                    && !html.contains(&format!("{}\" class=\"button", route.replace('&', "&amp;")))
            });
            for route in
                entries.chain(html.contains("name=\"was\"").then(|| format!("/build/{page}"))).collect::<Vec<_>>()
            {
                fill(&mut owner, &route, &[]).await;
                assert_eq!(Server::data_version(&mut database).await, before, "{starter} {route}");
            }
        }
    }
}

#[tokio::test]
async fn forms_keep_every_comment_and_write_only_settings_that_exist() {
    let (_server, mut owner) = started("").await;
    let before = file(&mut owner, "study.toml").await;
    fill(
        &mut owner,
        "/build/basics",
        &[("title", "A \"new\" one"), ("contact.email", "a@b.org"), ("screening.min_width", "")],
    )
    .await;
    fill(
        &mut owner,
        "/build/design",
        &[("design.sizes", "5,6"), ("design.leaders:or", ""), ("design.time_limit_s", "2,5")],
    )
    .await;
    fill(&mut owner, "/build/recruiting", &[("recruitment.return_urls.full", "https://example.org/")]).await;
    fill(&mut owner, "/build/questions?list=questions&entry=0", &[("kind", "choice"), ("options", "Yes\r\n\r\nNo")])
        .await;
    fill(&mut owner, "/build/questions?list=questions&entry=8", &[("prompt", "New?")]).await;
    for (entry, name, action) in
        [("8", "question-9", "up"), ("2", "confidence", "remove"), ("2", "confidence", "remove")]
    {
        let form = [("list", "questions"), ("entry", entry), ("name", name), ("do", action)];
        owner.post("/definition/entries", &form).await.assert(303, "");
    }
    let after = file(&mut owner, "study.toml").await;
    for comment in before.lines().filter_map(|line| Some(line.split_once("# ")?.1)) {
        assert!(after.contains(comment), "`{comment}` is lost: {after}");
    }
    for written in [
        "\ntitle = 'A \"new\" one'\n",
        "\nleaders = [\"sl\"] ",
        "\nsizes = [5, 6] ",
        "\ntime_limit_s = 2.5\n",
        "\n# min_width = 600 ",
    ] {
        assert!(after.contains(written), "no `{written}`: {after}");
    }
    let ids: Vec<&str> =
        after.lines().filter_map(|line| line.strip_prefix("id = ")).map(|id| id.trim_matches('"')).collect();
    assert_eq!(ids.join(" "), "preference aesthetics comments age gender education question-9 device");
    assert!(after.find("# quota = 64") < after.find("\n[recruitment.return_urls]") && !after.contains("Not at all"));
    owner.get("/build").await.assert(200, "24 trials in 4 blocks");

    let lists = [
        "trial_sets&entry=0",
        "factors&entry=0",
        "point_sets&entry=0",
        "questions&entry=0",
        "scales&entry=0",
        "hypotheses&entry=0",
    ];
    let pages = ["basics", "design", "texts", "hypotheses", "recruiting"].map(|page| format!("/build/{page}"));
    for route in pages.into_iter().chain(lists.map(|list| format!("/build/files?list={list}"))) {
        let form = Form::open(&mut owner, &route).await;
        let was: BTreeMap<String, String> = serde_json::from_str(&form.1["was"]).unwrap();
        let names: Vec<String> = was.keys().flat_map(|key| [key.clone(), format!("{key}:7")]).collect();
        form.send(&mut owner, &names.iter().map(|name| (name.as_str(), "7")).collect::<Vec<_>>()).await.assert(303, "");
    }
    let page = owner.get("/definition").await.assert(200, "cannot be").text;
    assert!(!page.contains("is not known here"), "{}", between(&page, "id=\"findings\"", "</ul>"));
}

#[tokio::test]
async fn an_error_stands_at_its_field_and_what_was_typed_stays_text() {
    let server = Server::with(&format!(
        "questions = [{{ id = 'a', kind = 'text', prompt = '?' }}]\nRecruitment.Quota = 4\n{SMALL}"
    ));
    let mut owner = Researcher::new(&server, "owner").await;
    fill(&mut owner, "/build/recruiting", &[("recruitment.quota", "<u>1,000")]).await;
    fill(&mut owner, "/build/questions?list=questions&entry=1", &[]).await;
    fill(&mut owner, "/build/texts", &[("texts.debrief", "Bye,\r\n{name} </textarea><u>")]).await;
    for (route, key, words) in [
        ("/build/recruiting", "recruitment.quota", "Write a whole number from 1 to 1000000."),
        ("/build/questions?list=questions&entry=1", "prompt", "This is needed."),
        ("/build/texts", "texts.debrief", "Line 2: {name} is not a placeholder"),
    ] {
        let page = owner.get(route).await.text;
        assert!(between(&page, &format!("id=\"about-{key}\""), "</div>").contains(words), "{page}");
        assert!(!page.contains("<u>"));
    }
    assert_eq!(Form::open(&mut owner, "/build/recruiting").await.1["recruitment.quota"], "<u>1,000");
    assert!(!owner.get("/versions").await.assert(200, "&lt;u&gt;1,000").text.contains("<u>"));
    owner.post("/publish", &[]).await.assert(400, "Not published");
}

#[tokio::test]
async fn changes_to_different_settings_merge_and_a_conflict_says_who_changed_what() {
    let (server, mut owner) = started("").await;
    let mut colleague = Researcher::new(&server, "colleague").await;
    owner.post("/team", &[("name", "colleague"), ("member", "true")]).await.assert(303, "");
    let (basics, editor) = (Form::open(&mut owner, "/build/basics").await, owner.get("/definition").await);
    let (moved, removed) = ("/build/questions?list=questions&entry=1", "/build/questions?list=questions&entry=0");
    let (moved, removed) = (Form::open(&mut owner, moved).await, Form::open(&mut owner, removed).await);
    fill(&mut colleague, "/build/basics", &[("title", "Theirs")]).await;
    colleague
        .post("/definition/entries", &[("list", "questions"), ("entry", "0"), ("name", "preference"), ("do", "remove")])
        .await;

    basics.send(&mut owner, &[("contact.name", "Me")]).await.assert(303, "");
    moved.send(&mut owner, &[("low", "Ugly")]).await.assert(303, "");
    removed.send(&mut owner, &[("low", "Never")]).await.assert(409, "value=\"Never\"");
    let conflict = basics.send(&mut owner, &[("title", "Mine")]).await.assert(409, "colleague changed study.toml");
    conflict.assert(409, "+ title = \"Theirs\"").assert(409, "value=\"Mine\"");
    let source = file(&mut owner, "study.toml").await;
    assert!(source.contains("\"Theirs\"") && source.contains("name = \"Me\"") && !source.contains("Never"));
    assert!(between(&source, "\"aesthetics\"", "[[").contains("Ugly"));
    let (stamp, seen) = (editor.field("stamp"), editor.field("seen"));
    let stale = [("file", "study.toml"), ("content", "x"), ("stamp", &stamp), ("seen", &seen)];
    owner.post("/definition", &stale).await.assert(409, "colleague changed study.toml");
}

#[tokio::test]
async fn a_table_and_its_pictures_find_each_other_in_any_order() {
    let (_server, mut owner) = started("example:blank").await;
    let page =
        upload(&mut owner, &[("t.csv", TABLE.as_bytes())]).await.assert(200, "Not uploaded yet: 4 pictures").text;
    let proposed = page
        .split("<select")
        .skip(1)
        .map(|select| select.split_once("\" selected").unwrap().0.rsplit('"').next().unwrap());
    assert_eq!(proposed.collect::<Vec<_>>(), ["stimulus", "answer", "within", "other"]);
    adopt(&mut owner).await;
    assert!(file(&mut owner, "t.csv").await.starts_with("stimulus;answer;Chart;note\na.svg;l;bar;1,5\n"));
    let pictures =
        [("mine/A.svg", svg(11)), ("mine/b.svg", svg(12)), ("mine/c.svg", svg(13)), ("mine/d.svg", b"<svg".to_vec())];
    let page = upload(&mut owner, &pictures.each_ref().map(|(name, svg)| (*name, &svg[..]))).await;
    page.assert(200, "Uploaded 3 pictures")
        .assert(200, "`d.svg` cannot be used")
        .assert(200, "row 5, column `stimulus`");
    upload(&mut owner, &[("d.svg", &svg(14)), ("spare.svg", &svg(15))]).await.assert(200, "4 trials in 1 block");
    fill(
        &mut owner,
        "/build/trials?list=trial_sets&entry=0",
        &[("block_by:chart", "0"), ("repetitions", "3"), ("gap_ms", "100-200")],
    )
    .await;
    owner.get("/build/design").await.assert(200, "2, in 2 balanced orders").assert(200, "<td>pie</td><td>6</td>");
    assert!(file(&mut owner, "study.toml").await.contains("gap_ms = [100, 200]"));
    owner.get("/build/files").await.assert(200, "5 pictures");
    owner.post("/definition/tidy", &[]).await.assert(303, "");
    owner.get("/build/files").await.assert(200, "4 pictures");

    let whole = owner.get("/definition.zip").await.bytes;
    let (_other, mut heir) = started("example:blank").await;
    upload(&mut heir, &[("study.zip", &whole)]).await.assert(200, "12 trials in 2 blocks");
}

#[tokio::test]
async fn a_corrected_table_keeps_its_columns_meanings_unless_they_have_moved() {
    let (_server, mut owner) = started("example:blank").await;
    let table = |heading: &str, second: &str| {
        format!("{heading};Size;Practice\na.svg;l;s;no\n{second};r;s;no\na.svg;l;b;No\nlong.svg;r;b;\na.svg;l;;yes\n")
    };
    let first = table("Image file;Correct answer", "lnog.svg");
    upload(&mut owner, &[("t.csv", first.as_bytes()), ("a.svg", &svg(11)), ("long.svg", &svg(12))])
        .await
        .assert(200, "value=\"role\" selected");
    let meanings = [("column-0", "stimulus"), ("column-1", "answer"), ("column-2", "within"), ("column-3", "role")];
    let form = [&meanings[..], &[("stamp", "image_file,correct_answer,size,practice")]].concat();
    owner.post("/definition/columns?table=t.csv", &form).await.assert(303, "");
    owner.get("/build").await.assert(200, "Did you mean `long.svg`?");
    let page = upload(&mut owner, &[("t.csv", table("Image file;Correct answer", "long.svg").as_bytes())]).await;
    page.assert(200, "4 trials in 1 block, 1 practice trial");
    assert!(file(&mut owner, "study.toml").await.contains("name = \"size\""));
    owner.get("/build").await.assert(200, "tells participants what to do");
    let swapped = "Correct answer;Image file;Size;Practice\nl;a.svg;s;no\n";
    upload(&mut owner, &[("t.csv", swapped.as_bytes())]).await;
    assert_eq!(file(&mut owner, "t.csv").await, swapped);
}

#[tokio::test]
async fn a_zip_writes_nothing_outside_its_study_and_unpacks_nothing_past_the_limits() {
    let (server, mut owner) = started("example:blank").await;
    let (outside, picture) = (server.path("outside.svg"), svg(10));
    let names = [
        "../outside.svg",
        "a/../../../../outside.svg",
        outside.to_str().unwrap(),
        "..\\outside.svg",
        "__MACOSX/._a.svg",
        "a.svg",
    ];
    let page = upload(&mut owner, &[("p.zip", &zipped(&names.map(|name| (name, &picture[..]))))]).await;
    page.assert(200, "Uploaded 1 picture.").assert(200, "Left out: 4 files");
    assert!(!outside.exists() && !server.stores("outside.svg"));

    let mut database = server.database().await;
    let before = Server::data_version(&mut database).await;
    let large = zipped(&[("large.md", &vec![b' '; (8 << 20) + 1])]);
    // The size that a zip claims for a file stands 24 bytes into that file's entry in its directory.
    let claiming = |bytes: u32| {
        let (mut zip, entry) = (large.clone(), large.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap());
        zip[entry + 24..entry + 28].copy_from_slice(&bytes.to_le_bytes());
        zip
    };
    upload(&mut owner, &[("p.zip", &claiming(2 << 30))]).await.assert(413, "1 GB in all");
    upload(&mut owner, &[("p.zip", &claiming(10))]).await.assert(400, "`large.md` cannot be used");
    upload(&mut owner, &[("p.zip", b"no zip")]).await.assert(400, "p.zip cannot be opened");
    let texts: Vec<String> = (0..129).map(|number| format!("{number}.md")).collect();
    upload(&mut owner, &texts.iter().map(|name| (name.as_str(), &b"x"[..])).collect::<Vec<_>>())
        .await
        .assert(413, "128 tables");
    assert!(!server.stores("large.md") && std::fs::read_dir(server.path("data/scratch")).unwrap().count() == 0);
    assert_eq!(Server::data_version(&mut database).await, before);
}

#[tokio::test]
async fn a_preview_of_the_draft_reaches_neither_the_link_nor_versions_nor_data() {
    let (server, mut owner) = own_draft().await;
    let reply = owner.post("/preview", &[("of", "draft"), ("trial", "t-2")]).await.assert(303, "");
    let home = reply.headers["location"].to_str().unwrap().to_owned();
    assert!(reply.headers["set-cookie"].to_str().unwrap().contains(&format!("Path={home};")) && home != "/s/orbital");
    assert_eq!(owner.browser.get(&home).await.page(), "trials");
    let answer = serde_json::json!({ "answers": [{ "trial": 1, "pick": 0, "rt_ms": 900 }] });
    owner.browser.send(Method::POST, &format!("{home}/answers"), |request| request.json(&answer)).await.assert(200, "");
    let back = owner.browser.get(&home).await.assert(303, "");
    owner
        .browser
        .get(back.headers["location"].to_str().unwrap())
        .await
        .assert(200, "b.svg: You answered l after 900 ms. That counts as wrong");
    Visitor::new(&server).get(&home).await.assert(303, "");
    owner.browser.get("/s/orbital").await.assert(404, "");

    for title in ["1", "2", "3", "4"] {
        fill(&mut owner, "/build/basics", &[("title", &format!("Doomed {title}"))]).await;
        owner.post("/preview", &[("of", "draft"), ("stage", "consent")]).await.assert(303, "");
    }
    owner.browser.get(&home).await.assert(404, "");
    let mut newcomer = Researcher::new(&server, "newcomer").await;
    assert!(
        !newcomer.browser.get("/admin").await.text.contains("Doomed")
            && !owner.browser.get("/admin").await.text.contains('~')
    );
    owner.post("/publish", &[]).await.assert(200, "Published version 1.");
    fill(&mut owner, "/build/basics", &[("title", "Doomed draft")]).await;
    owner.post("/preview", &[("of", "draft"), ("stage", "trials")]).await.assert(303, "");
    owner.post("/state", &[("state", "open")]).await.assert(303, "");
    assert_eq!(owner.browser.get("/s/orbital").await.assert(200, "Doomed 4").page(), "consent");
    assert!(server.command(&["export", "--study", "orbital", "--out", "out"]).contains(" 0 trials"));
    owner.post("/delete", &[("confirm", "orbital")]).await.assert(303, "");
    assert!(!server.stores("Doomed") && !server.stores("width=\"12\""));
}

#[tokio::test]
async fn the_checklist_follows_the_study_and_a_version_can_be_compared_and_restored() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    server.command(&["state", "pilot"]);
    owner.get("").await.assert(200, "no address to write to").assert(200, "Nobody has finished a pilot");
    Participant::finished(&server, "").await;
    owner.get("/build").await.assert(200, "has been piloted");
    fill(&mut owner, "/build/basics", &[("contact.email", "a@b.org")]).await;
    owner.get("/build").await.assert(200, "can reach you").assert(200, "changes that are not published");
    owner.post("/publish", &[]).await.assert(200, "last pilot run was of version 1");

    owner.get("/versions?from=1&to=2").await.assert(200, "+ email = \"a@b.org\"").assert(200, "<td>owner</td>");
    let viewed = owner.get("/versions?view=1").await.text;
    assert!(between(&viewed, "class=\"diff\">", "<").ends_with(SMALL));
    let seen = owner.get("/versions?from=draft&to=1").await.assert(200, "− email").field("seen");
    fill(&mut owner, "/build/basics", &[("title", "Other")]).await;
    let again = owner.post("/versions", &[("version", "1"), ("seen", &seen)]).await.assert(409, "+ title = \"Other\"");
    assert!(again.text.contains("Nothing was restored"));
    let seen = owner.get("/versions?from=draft&to=1").await.field("seen");
    owner.post("/versions", &[("version", "1"), ("seen", &seen)]).await.assert(200, "as version 1 was");
    assert_eq!(file(&mut owner, "study.toml").await, std::fs::read_to_string(server.path("study.toml")).unwrap());
    owner.post("/publish", &[]).await.assert(200, "Published version 3.");
}

#[tokio::test]
async fn a_preset_gives_participants_the_codes_that_the_page_says_to_enter() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    owner
        .post("/definition/preset", &[("service", "prolific"), ("code", "C1 <")])
        .await
        .assert(400, "only letters and digits");
    owner.post("/definition/preset", &[("service", "prolific"), ("code", "CODE1234")]).await.assert(303, "");
    let page = owner
        .get("/build/recruiting")
        .await
        .assert(200, "/s/orbital?PROLIFIC_PID={{%PROLIFIC_PID%}}&amp;STUDY_ID=")
        .text;
    let declined = between(between(&page, "<td>No consent", "</tr>"), "address\">", "<");
    owner.post("/definition/preset", &[("service", "prolific")]).await.assert(303, "");
    owner.post("/publish", &[]).await.assert(200, "Published version 2");
    Participant::finished(&server, "?PROLIFIC_PID=a").await.home().await.assert(200, "complete?cc=CODE1234");
    Visitor::new(&server).get("/s/orbital/declined").await.assert(200, &format!("complete?cc={declined}\""));

    let sona = "https://uni.example/webstudy_credit.aspx?experiment_id=1&credit_token=ab12&survey_code=XXXX";
    owner
        .post("/definition/preset", &[("service", "sona"), ("url", "https://uni.example/")])
        .await
        .assert(400, "Paste the whole");
    owner.post("/definition/preset", &[("service", "sona"), ("url", sona)]).await.assert(303, "");
    owner.get("/build/recruiting").await.assert(200, "/s/orbital?id=%SURVEY_CODE%");
    owner.post("/publish", &[]).await.assert(200, "Published version 3");
    let ending =
        Participant::finished(&server, "?id=77").await.home().await.assert(200, "credit_token=ab12&amp;survey_code=77");
    assert!(!ending.text.contains("CODE1234"));
}

#[tokio::test]
async fn a_reader_sees_the_forms_and_is_offered_nothing_to_send() {
    let (server, mut owner) = own_draft().await;
    let mut reader = Researcher::new(&server, "reader").await;
    owner.post("/team", &[("name", "reader"), ("member", "true"), ("role", "reader")]).await.assert(303, "");
    let routes = PAGES.map(|page| format!("/build/{page}"));
    for route in
        routes.iter().map(String::as_str).chain(["/build/trials?list=trial_sets&entry=0", "/build", "/preview"])
    {
        assert_eq!(reader.get(route).await.assert(200, "").text.matches("method=\"post\"").count(), 1, "{route}");
    }
    Form::open(&mut owner, "/build/basics")
        .await
        .send(&mut reader, &[("title", "x")])
        .await
        .assert(403, "not change it");
    upload(&mut reader, &[("a.md", b"x")]).await.assert(403, "not change it");
}
