//! What participants wrote in their own words, a question at a time.

use super::frame;
use crate::console::access::Desk;
use crate::console::participants;
use crate::console::widgets::{PAGE, badge, card, hint, link, row, table, tabs, text};
use crate::error::Result;
use crate::store::participant_name;
use axum::response::Response;
use orbital_app::markup::*;
use orbital_app::question::{Question, QuestionKind};

const ROUTE: &str = "/results/texts";

pub async fn show(desk: Desk) -> Result<Response> {
    let (store, kind) = (&desk.app.store, desk.kind().await?);
    if let Some(page) = frame::instead(&desk, kind, ROUTE).await? {
        return Ok(page);
    }
    let mut questions: Vec<Question> = Vec::new();
    for published in store.versions(&desk.study).await?.iter().rev() {
        for question in &store.version(published.id).await?.definition().questions {
            if question.kind == QuestionKind::Text && questions.iter().all(|known| known.id != question.id) {
                questions.push(question.clone());
            }
        }
    }
    let asked = questions.iter().find(|question| desk.query.get("question") == Some(&question.id));
    let Some(question) = asked.or(questions.first()) else {
        return Ok(
            frame::show(&desk, kind, ROUTE, vec![card("Free text", vec![hint("This study asks for none.")])]).await
        );
    };
    let route = |question: &Question| {
        format!(
            "{ROUTE}?kind={kind}&question={}",
            form_urlencoded::byte_serialize(question.id.as_bytes()).collect::<String>()
        )
    };
    let each = questions.iter().map(|each| (desk.url(&route(each)), each.id.clone(), each.id == question.id));
    let switch = (questions.len() > 1).then(|| tabs("Question", "switch", each));
    let texts = store.free_texts(&desk.study, kind, question, desk.skipped(), PAGE).await?;
    let rows = texts.iter().map(|written| {
        let (run, name) = (participants::route(kind, written.number), participant_name(written.number));
        let who = match written.trial {
            Some(trial) => link(desk.url(&format!("{run}?trial={trial}#replay")), format!("{name}, trial {trial}")),
            None => link(desk.url(&run), name),
        };
        vec![row(vec![who, written.excluded.then(|| badge("Excluded", "closed")).markup()]), text(&written.value)]
    });
    let list =
        view! { <div class="texts">{table(&["Participant", "Answer"], rows, "Nobody has written anything.")}</div> }
            .markup();
    let pager = desk.pager(&format!("{}&", route(question)), texts.len());
    Ok(frame::show(&desk, kind, ROUTE, vec![switch.markup(), card(&question.prompt, vec![list, pager])]).await)
}
