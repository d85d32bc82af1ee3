//! The page for practice and for formal trials. It carries every block, so it runs on without a network.

use super::{Page, Prose, Run};
use crate::answer::{MAX_ANSWERS_IN_REQUEST, MAX_HOVERS, MAX_TRAIL};
use crate::materials::Purpose;
use crate::progress::Stage;
use leptos::prelude::*;
use serde_json::json;

pub fn tasks(page: &Page, run: &Run) -> AnyView {
    let definition = &page.materials.definition;
    let practice = run.progress.stage == Stage::Tutorial;
    let (name, title, text) = match practice {
        true => ("tutorial", page.say("tutorial_title"), &definition.texts.tutorial),
        false => ("trials", page.say("trials_title"), &definition.texts.instructions),
    };
    let limit = definition.design.time_limit_s.filter(|_| !practice);
    let limit = limit.map(|seconds| view! { <p>{page.strings().fill("time_limit", &[("seconds", &seconds)])}</p> });
    let content = view! {
        <section id="opening" data-plan=plan(page, run, practice)>
            <h1>{title.clone()}</h1>
            <Prose markdown=text.clone() />
            {limit}
        </section>
        <p id="loading" role="status">{page.say("loading")}</p>
        {rest(page)}
        {task(page)}
        <h1 id="finishing" hidden>{page.say("finishing")}</h1>
    };
    page.shell(name, title, content.into_any())
}

fn rest(page: &Page) -> AnyView {
    view! {
        <section id="rest" class="card" hidden>
            <p id="rest-note">{page.say("block_rest")}</p>
            <h2 id="rest-title"></h2>
            <p id="rest-prompt" class="lead"></p>
            <button id="go-on" class="primary">{page.say("continue")}</button>
        </section>
    }
    .into_any()
}

fn task(page: &Page) -> AnyView {
    let aside = view! {
        <div class="aside" aria-live="polite">
            <p id="remark" class="notice" hidden></p>
            <p id="small-window" class="notice floating" hidden>{page.say("small_window")}</p>
            <div id="fullscreen" class="notice" hidden>
                <p>{page.say("fullscreen_left")}</p>
                <button>{page.say("fullscreen_enter")}</button>
            </div>
        </div>
    }
    .into_any();
    view! {
        <section id="task" hidden>
            <h1 id="prompt"></h1>
            <p class="count"><label id="count" for="done"></label><progress id="done"></progress></p>
            <div id="stage">
                <div id="stimulus" role="img" aria-label=page.say("map") translate="no" dir="ltr"></div>
                <button id="start" class="primary">{page.say("start")}</button>
            </div>
            {aside}
        </section>
    }
    .into_any()
}

/// What the script needs, as JSON: `Plan` in `blocks.js`.
fn plan(page: &Page, run: &Run, practice: bool) -> String {
    let (definition, items) = (&page.materials.definition, &page.materials.items);
    let numbers = match practice {
        true => page.materials.with_purpose(Purpose::Practice).map(|(number, _)| number).collect(),
        false => run.sequence.clone(),
    };
    let together = |a: &usize, b: &usize| {
        if practice { items[*a].labels == items[*b].labels } else { items[*a].block() == items[*b].block() }
    };
    let blocks: Vec<&[usize]> = numbers.chunk_by(together).collect();
    let mut trials = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let labels = page.say(&format!("labels_{}", items[block[0]].labels));
        let key = if practice { "block_practice" } else { "block" };
        let title =
            page.strings().fill(key, &[("block", &(index + 1)), ("blocks", &blocks.len()), ("labels", &labels)]);
        for &number in *block {
            let prompt = items[number].task.map(|task| page.say(&format!("task_{task}")));
            trials.push(json!({ "stimulus": number, "block": title, "prompt": prompt }));
        }
    }
    let strings = ["task_count", "practice_right", "practice_wrong", "timed_out", "wrong_pointer"];
    let strings: serde_json::Map<_, _> = strings.iter().map(|&key| (key.to_owned(), page.say(key).into())).collect();
    json!({
        "practice": practice,
        "code": run.code,
        "done": run.progress.done,
        "trials": trials,
        "strings": strings,
        "fullscreen": definition.screening.fullscreen,
        "pointers": definition.screening.pointers,
        "timeLimitMs": definition.design.time_limit_s.filter(|_| !practice).map(|seconds| seconds * 1000.0),
        "font": orbital_stimuli::study::FONT_FAMILY,
        "maxTrail": MAX_TRAIL,
        "maxHovers": MAX_HOVERS,
        "maxBatch": MAX_ANSWERS_IN_REQUEST,
    })
    .to_string()
}
