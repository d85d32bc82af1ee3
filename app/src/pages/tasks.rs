//! The page for one set's practice or trials. It carries every block, so it runs on without a network.

use super::inputs::input;
use super::plan::Due;
use super::{Page, Run};
use crate::markup::*;
use crate::question::{Fields, QuestionKind};
use crate::questionnaire::{self, Field};
use crate::set::Source;

/// `None` unless the run is at practice or trials.
pub fn tasks(page: &Page, run: &Run) -> Option<Markup> {
    let due = Due::of(page, run)?;
    let (name, title, text) = match due.practice {
        true => ("tutorial", page.say("tutorial_title"), &due.set.texts.practice),
        false => ("trials", page.say("trials_title"), &due.set.texts.trials),
    };
    let content = view! {
        <section id="opening" data-plan=due.plan(page, run).to_string()>
            <h1>{title.clone()}</h1>
            {due.opens_set.then(|| page.prose(&due.set.texts.instructions))}
            {page.prose(text)}
            {rule(page, &due).map(|rule| view! { <p>{rule}</p> })}
        </section>
        <p id="loading" role="status">{page.say("loading")}</p>
        {rest(page, &due)}
        {task(page, &due)}
        <h1 id="finishing" hidden>{page.say("finishing")}</h1>
    };
    Some(page.shell(name, title, content.markup()))
}

/// The limit on time, or on wrong tries, that a participant must know of.
fn rule(page: &Page, due: &Due) -> Option<String> {
    if due.practice {
        return due.set.practice_attempts.map(|count| page.strings().fill("practice_attempts", &[("count", &count)]));
    }
    let limits: Vec<Option<f64>> = due.items.iter().map(|(_, item)| due.set.time_limit_s(item)).collect();
    let seconds = limits.iter().find_map(|limit| *limit)?;
    Some(match limits.iter().all(|limit| *limit == Some(seconds)) {
        true => page.strings().fill("time_limit", &[("seconds", &seconds)]),
        false => page.say("time_limits"),
    })
}

fn rest(page: &Page, due: &Due) -> Markup {
    let keys = !due.set.response.way().keys().is_empty();
    view! {
        <section id="rest" class="card" hidden>
            <p id="rest-note">{page.say("block_rest")}</p>
            <h2 id="rest-title"></h2>
            <p id="rest-prompt" class="lead"></p>
            {keys.then(|| view! { <p>{page.say("keys_advice")}</p><div id="rest-keys"></div> }.markup())}
            <button id="go-on" class="primary">{page.say("continue")}</button>
        </section>
    }
    .markup()
}

fn task(page: &Page, due: &Due) -> Markup {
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
    .markup();
    let stage = view! {
        <div id="stage" data-loading=page.say("loading")>
            <div id="stimulus" role="img" aria-label=page.say("map") translate="no" dir="ltr"></div>
            <div id="mask"></div>
            <button id="start" class="primary">{page.say("start")}</button>
        </div>
    }
    .markup();
    view! {
        <section id="task" class=(due.set.source == Source::Table).then_some("stacked") hidden>
            <h1 id="prompt"></h1>
            <p class="count"><label id="count" for="done"></label><progress id="done"></progress></p>
            {stage}
            <form id="response" novalidate></form>
            {(!due.practice && !due.set.follow_up.is_empty()).then(|| follow_up(page, due))}
            {aside}
        </section>
    }
    .markup()
}

/// No reply comes back from the server to show errors, so each question carries its messages.
fn follow_up(page: &Page, due: &Due) -> Markup {
    let definition = &page.materials.definition;
    let question = |field: &Field| {
        let invalid = match field.question.kind {
            QuestionKind::Ranking => "answer_ranking",
            QuestionKind::Number => "answer_number",
            _ => "answer_invalid",
        };
        view! {
            <div data-missing=field.question.required.then(|| page.say("answer_missing")) data-invalid=questionnaire::message(definition, field.question, invalid)>
                <p class="field-error" role="alert" hidden></p>
                {input(page, field, &Fields::new(), None)}
            </div>
        }
        .markup()
    };
    let questions = questionnaire::follow_ups(definition, due.set).iter().map(question).collect_view();
    view! { <form id="follow-up" novalidate hidden>{questions}<button class="primary">{page.say("continue")}</button></form> }.markup()
}
