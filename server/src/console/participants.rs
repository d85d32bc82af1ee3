//! The list of a pool's participants, and excluding or including many at once.

use super::access::{Desk, Posted, csrf_token, pool};
use super::listing::{self, Filter, Listed, Order, Status};
use super::widgets::{PAGE, badge, button, card, field, hidden, hint, link, notice, row, text, time};
use crate::clock;
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::store::participant_name;
use axum::http::StatusCode;
use axum::response::Response;
use orbital_app::markup::*;
use orbital_app::progress::Kind;
use orbital_app::questionnaire::Fields;

const MAX_REASON: usize = 500;
const EXCLUSION: &str = "/participants/exclusion";
const COLUMNS: [(&str, Option<Order>); 9] = [
    ("Participant", Some(Order::Number)),
    ("Status", Some(Order::Status)),
    ("Consented", None),
    ("Duration", Some(Order::Duration)),
    ("Trials", Some(Order::Trials)),
    ("Flagged", Some(Order::Flagged)),
    ("Accuracy", Some(Order::Accuracy)),
    ("Median time", Some(Order::Time)),
    ("Looks odd", Some(Order::Odd)),
];
const ODDITIES: [(&str, &str); 8] = [
    ("Near chance", "Guessing could well have given as many right answers."),
    ("Low accuracy", "More than 25 percentage points below the median run."),
    ("Large errors", "Numbers are typically three times as far off as in the median run."),
    ("Same answer", "Nine in ten responses are the same, and not because that is right."),
    ("Very fast", "The median time is under half of the median run’s, or under 0.2 s."),
    ("Very slow", "The median time is over three times the median run’s."),
    ("Failed a check", "An attention check or a catch trial."),
    ("Mostly flagged", "More than half of the trials have a quality flag."),
];

pub fn route(kind: Kind, number: i64) -> String {
    format!("/participants/{kind}/{number}")
}

fn list_route(kind: Kind, filter: Filter) -> String {
    let query: String = filter.fields().map(|(name, value)| format!("&{name}={value}")).collect();
    format!("/participants?kind={kind}{query}")
}

pub async fn list(desk: Desk) -> Result<Response> {
    let done =
        parsed::<usize>(&desk.query, "changed").ok().map(|count| notice("good", format!("Runs changed: {count}.")));
    page(&desk, desk.kind().await?, &desk.query, (StatusCode::OK, done)).await
}

/// `fields` are the query, or a form that came back.
async fn page(
    desk: &Desk,
    kind: Kind,
    fields: &Fields,
    (status, message): (StatusCode, Option<Markup>),
) -> Result<Response> {
    let (filter, all) = (Filter::read(fields), listing::pool(desk, kind).await?);
    let total = all.len();
    let runs = filter.apply(all);
    let skip: u32 = parsed(fields, "skip").unwrap_or(0);
    let shown: Vec<&Listed> = runs.iter().skip(skip as usize).take(PAGE as usize).collect();
    let mut parts = vec![message.markup()];
    if total == 0 {
        parts.push(hint(format!("There are no {kind} runs here.")));
    } else {
        parts.push(filters(desk, kind, filter));
        let range = format!(" Shown: {} to {}.", skip as usize + 1, skip as usize + shown.len());
        parts.push(hint(format!(
            "{} of {total} runs match.{}",
            runs.len(),
            if runs.len() > shown.len() { &range } else { "" }
        )));
    }
    if !shown.is_empty() {
        let may_change = desk.may_post(EXCLUSION).is_ok();
        let rows: Vec<_> = shown.iter().map(|each| line(desk, kind, each, may_change.then_some(fields))).collect();
        let list = view! { <table class="runs"><thead><tr>{header(desk, kind, filter)}</tr></thead><tbody>{rows}</tbody></table> }.markup();
        parts.push(match may_change {
            true => {
                let kept = filter.fields().chain([("kind", kind.to_string()), ("skip", skip.to_string()), ("csrf", csrf_token(&desk.token))]);
                let kept: Vec<_> = kept.map(|(name, value)| hidden(name, value)).collect();
                view! { <form method="post" action=desk.url(EXCLUSION)>{kept}{decision(runs.len(), fields)}{list}</form> }.markup()
            }
            false => list,
        });
        let more = runs.len() > skip as usize + shown.len();
        parts.push(desk.pager(&format!("{}&", list_route(kind, filter)), if more { shown.len() } else { 0 }));
        parts.push(legend());
    }
    Ok(desk
        .show_with_status(
            status,
            "/participants",
            vec![desk.pool_switch("/participants", kind), card("Participants", parts)],
        )
        .await)
}

fn filters(desk: &Desk, kind: Kind, filter: Filter) -> Markup {
    let option = |status: &Status| {
        view! { <option value=status.as_str() selected=filter.status == Some(*status)>{status.name()}</option> }
            .markup()
    };
    let options: Vec<_> = Status::ALL.iter().map(option).collect();
    let kept = (hidden("kind", kind), hidden("sort", filter.order), filter.rising.then(|| hidden("rising", "on")));
    let controls = vec![
        kept.markup(),
        view! { <label class="field">"Status"<select name="status"><option value="">"Any"</option>{options}</select></label> }.markup(),
        view! { <label class="field">"Number"<input name="find" size="8" value=filter.number.map(participant_name) /></label> }.markup(),
        view! { <label class="choice"><input type="checkbox" name="odd" checked=filter.odd_only />"Only those that look odd"</label> }.markup(),
        button("Filter", ""),
    ];
    view! { <form class="row" action=desk.url("/participants")>{controls}</form> }.markup()
}

fn header(desk: &Desk, kind: Kind, filter: Filter) -> Vec<Markup> {
    let cell = |(title, order): (&'static str, Option<Order>)| {
        let current = order == Some(filter.order);
        // The runs that want a look come first.
        let rising = if current {
            !filter.rising
        } else {
            matches!(order, Some(Order::Accuracy | Order::Time | Order::Duration))
        };
        let content = order
            .map_or(text(title), |order| link(desk.url(&list_route(kind, Filter { order, rising, ..filter })), title));
        let sorted = current.then_some(if filter.rising { "ascending" } else { "descending" });
        view! { <th scope="col" aria-sort=sorted>{content}</th> }.markup()
    };
    COLUMNS.into_iter().map(cell).collect()
}

pub fn oddities(listed: &Listed) -> Markup {
    listed.oddities.iter().map(|reason| (badge(reason, "closed"), " ").markup()).collect::<Vec<_>>().markup()
}

/// With `ticked`, the line has a box, which is ticked if that form has it.
fn line(desk: &Desk, kind: Kind, listed: &Listed, ticked: Option<&Fields>) -> Markup {
    let (run, name) = (&listed.run, participant_name(listed.run.number));
    let tick = ticked.map(|form| {
        let field = format!("run-{}", run.number);
        view! { <input type="checkbox" checked=form.contains_key(&field) name=field aria-label=format!("Select {name}") /> }.markup()
    });
    let cells = [
        row(vec![tick.markup(), link(desk.url(&route(kind, run.number)), name)]),
        listed.badge(),
        time(run.consented_at),
        text(listed.duration()),
        text(run.trials_done),
        text(run.trials_flagged),
        text(listed.accuracy()),
        text(listed.median_time()),
        oddities(listed),
    ];
    view! { <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> }.markup()
}

fn decision(matching: usize, form: &Fields) -> Markup {
    let act = |excluded: &'static str, label: &'static str| {
        view! { <button name="excluded" value=excluded>{label}</button> }.markup()
    };
    let all = view! { <label class="choice"><input type="checkbox" name="all" value=matching />{format!("All {matching} that match, not only the ticked")}</label> };
    let reason = field("Reason to exclude or include", "reason", "text", form.get("reason").map_or("", String::as_str));
    view! { <div class="row bulk">{reason}{act("true", "Exclude")}{act("false", "Include again")}{all.markup()}</div> }
        .markup()
}

fn legend() -> Markup {
    let meanings = super::widgets::facts(ODDITIES.iter().map(|(name, meaning)| (*name, meaning.to_string())).collect());
    let limits = hint(
        "These are hints and exclude no one. The first six need 8 trials, and a median run needs 5 runs. Accuracy and time leave catch trials out.",
    );
    view! { <details><summary>"What looks odd"</summary>{meanings}{limits}</details> }.markup()
}

/// Whether to exclude, and why.
pub fn verdict(form: &Fields) -> Result<(bool, String)> {
    let reason: String = parsed(form, "reason")?;
    if !(1..=MAX_REASON).contains(&reason.chars().count()) {
        return Err(Error::Invalid(format!("Give a reason of up to {MAX_REASON} characters.")));
    }
    Ok((parsed(form, "excluded")?, reason))
}

async fn chosen(desk: &Desk, kind: Kind, form: &Fields) -> Result<Vec<i64>> {
    if !form.contains_key("all") {
        let ticked: Vec<i64> = form.keys().filter_map(|name| name.strip_prefix("run-")?.parse().ok()).collect();
        return Some(ticked)
            .filter(|ticked| !ticked.is_empty())
            .ok_or(Error::Invalid("Tick at least one participant.".into()));
    }
    let (seen, matching) = (parsed::<usize>(form, "all")?, Filter::read(form).apply(listing::pool(desk, kind).await?));
    if matching.len() != seen {
        return Err(Error::Conflict(format!(
            "Nothing was changed: {} runs match now, not {seen}. Please look again.",
            matching.len()
        )));
    }
    Ok(matching.iter().map(|each| each.run.number).collect())
}

pub async fn set_excluded(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let kind = pool(&form)?;
    let change = async {
        let ((excluded, reason), numbers) = (verdict(&form)?, chosen(&desk, kind, &form).await?);
        desk.app
            .store
            .set_excluded((&desk.study, kind), &numbers, (excluded, &reason), &desk.user.name, clock::now())
            .await
    };
    match change.await {
        Ok(count) => Ok(desk.go(&format!("{}&changed={count}", list_route(kind, Filter::read(&form))))),
        Err(error) => page(&desk, kind, &form, (error.status(), Some(notice("error", error.public_message())))).await,
    }
}
