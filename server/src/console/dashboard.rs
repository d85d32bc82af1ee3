//! How a study is going, without its results: watching must not invite stopping early.

use super::access::{Desk, Posted};
use super::widgets::{button, card, columns, duration, facts, hidden, hint, link, notice, row, table, text};
use crate::clock;
use crate::error::Result;
use crate::http::body::parsed;
use crate::store::{Glance, State};
use axum::response::Response;
use orbital_app::definition::Definition;
use orbital_app::item::describe;
use orbital_app::markup::*;
use orbital_app::progress::Stage;

pub async fn show(desk: Desk) -> Result<Response> {
    let (store, study) = (&desk.app.store, &desk.study);
    let Some(version) = study.version_id else {
        return Ok(desk.unpublished("").await);
    };
    let version = store.version(version).await?;
    let (definition, kind, now) = (version.definition(), desk.kind().await?, clock::now());
    let groups = Groups(store.glance(study, kind, definition.recruitment.active_since(now)).await?);
    let withdrawn = store.pools(study).await?.iter().find(|pool| pool.kind == kind).map_or(0, |pool| pool.withdrawn);
    let median = store.median_duration_ms(study, kind).await?;
    let quota = definition.recruitment.quota.map(|quota| format!(" of {quota}")).unwrap_or_default();
    let figures = [
        ("Started", (groups.people(|_| true) + withdrawn).to_string()),
        ("Active", groups.people(is_active).to_string()),
        ("Finished", format!("{}{quota}", groups.people(is_finished))),
        ("Dropped", groups.people(is_dropped).to_string()),
        ("Excluded", groups.people(|group| group.excluded).to_string()),
        ("Withdrawn", withdrawn.to_string()),
        ("Median duration", median.map_or("–".to_owned(), duration)),
    ];
    let figures = figures.map(|(name, value)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> }).collect_view();
    let details = columns(
        [stages(&groups, definition)]
            .into_iter()
            .chain(balance(&groups, definition))
            .chain([quality(&groups)])
            .collect(),
    );
    let live = view! { <div id="live" data-source=desk.url(&format!("?kind={kind}&renew"))><dl class="figures">{figures}</dl>{details}</div> }.markup();
    let note =
        view! { <p class="hint" id="freshness" role="status">"These figures renew themselves every five seconds."</p> }
            .markup();
    let changed = !desk.query.contains_key("renew") && store.has_unpublished_changes(study).await?;
    let unpublished = changed.then(|| {
        let words = format!("There are unpublished changes. Newcomers get version {} until you ", version.number);
        view! { <p class="notice warning">{words}{link(desk.url("/build"), "publish them")}"."</p> }
    });
    let unpublished = unpublished.markup();
    let unscrubbed = store.scrub_fault().map(|fault| notice("warning", fault)).markup();
    let checklist = super::build::checklist::before_opening(&desk).await?;
    Ok(desk
        .show(
            "",
            vec![unscrubbed, unpublished, checklist, state(&desk, definition), desk.pool_switch("", kind), live, note],
        )
        .await)
}

struct Groups(Vec<Glance>);

impl Groups {
    fn people(&self, among: impl Fn(&Glance) -> bool) -> i64 {
        self.sum(|group| if among(group) { group.people } else { 0 })
    }

    fn sum(&self, part: impl Fn(&Glance) -> i64) -> i64 {
        self.0.iter().map(part).sum()
    }
}

fn is_finished(group: &Glance) -> bool {
    !group.excluded && group.stage == Stage::Finished
}

fn is_active(group: &Glance) -> bool {
    !group.excluded && !group.stage.is_over() && group.recent
}

fn is_dropped(group: &Glance) -> bool {
    !group.excluded && !is_finished(group) && !is_active(group)
}

fn stages(groups: &Groups, definition: &Definition) -> Markup {
    let shown = Stage::ALL.iter().filter(|stage| !matches!(stage, Stage::Consent | Stage::Finished));
    let rows = shown.map(|&stage| {
        let count = |among: fn(&Glance) -> bool| text(groups.people(|group| group.stage == stage && among(group)));
        vec![text(super::preview::stage_name(stage)), count(is_active), count(is_dropped)]
    });
    let rule = format!(
        "Dropped: screened out, or silent for {} minutes. The place is given away, but they can still finish.",
        definition.recruitment.inactive_minutes
    );
    card("By stage", vec![table(&["Stage", "Active", "Dropped"], rows, ""), hint(rule)])
}

/// How evenly the runs are spread over some part of the design.
fn spread(
    groups: &Groups,
    (title, each): (&str, &str),
    parts: Vec<(String, impl Fn(&Glance) -> bool)>,
    none: &str,
) -> Markup {
    let count =
        |part: &dyn Fn(&Glance) -> bool, among: fn(&Glance) -> bool| groups.people(|group| part(group) && among(group));
    let most = parts.iter().map(|(_, part)| count(part, is_finished)).max().unwrap_or(0).max(1);
    let rows = parts.iter().map(|(name, part)| {
        let finished = count(part, is_finished);
        vec![
            text(name),
            view! { <progress value=finished max=most aria-hidden="true"></progress>{finished} }.markup(),
            text(count(part, is_active)),
        ]
    });
    card(
        title,
        vec![
            view! { <div class="scroll" tabindex="0">{table(&[each, "Finished", "Active"], rows, none)}</div> }
                .markup(),
        ],
    )
}

fn balance(groups: &Groups, definition: &Definition) -> Vec<Markup> {
    let orders = (1..=definition.orders() as i64)
        .map(|order| (order.to_string(), move |group: &Glance| group.block_order == Some(order)));
    let between =
        definition.groups().into_iter().map(|levels| (describe(&levels), move |group: &Glance| group.levels == levels));
    let orders = (definition.orders() != 1).then(|| {
        spread(groups, ("Block orders", "Order"), orders.collect(), "Blocks are shuffled for each participant.")
    });
    let between = (between.len() > 1).then(|| spread(groups, ("Groups", "Group"), between.collect(), ""));
    between.into_iter().chain(orders).collect()
}

fn quality(groups: &Groups) -> Markup {
    let (trials, flagged) = (groups.sum(|group| group.trials), groups.sum(|group| group.flagged_trials));
    let share = if trials > 0 { format!(" ({:.1}%)", 100.0 * flagged as f64 / trials as f64) } else { String::new() };
    let figures = facts(vec![
        ("Trials stored", trials.to_string()),
        ("Trials with a flag", format!("{flagged}{share}")),
        ("People with a flag", groups.sum(|group| group.flagged_people).to_string()),
        ("Failed attention", groups.sum(|group| group.inattentive).to_string()),
    ]);
    card(
        "Quality",
        vec![
            figures,
            hint(
                "A flag marks a hidden tab, lost fullscreen, resize, dropped frames, repeated showing, time-out, missed exposure or changed zoom.",
            ),
        ],
    )
}

fn state(desk: &Desk, definition: &Definition) -> Markup {
    let (meaning, moves): (_, &[_]) = match desk.study.state {
        State::Draft => {
            ("A draft: nobody can start.", &[(State::Pilot, "Start a pilot"), (State::Open, "Open the study")])
        }
        State::Pilot => (
            "Piloting: runs by the link are kept apart from live data.",
            &[(State::Open, "Open the study"), (State::Draft, "Back to draft")],
        ),
        State::Open => {
            ("Open: runs by the link are live data.", &[(State::Paused, "Pause"), (State::Closed, "Close the study")])
        }
        State::Paused => (
            "Paused: nobody can start; people under way can finish.",
            &[(State::Open, "Open the study"), (State::Pilot, "Start a pilot"), (State::Closed, "Close the study")],
        ),
        State::Closed => {
            ("Closed: nobody can start; people under way can finish.", &[(State::Open, "Open the study again")])
        }
    };
    let buttons =
        moves.iter().map(|(state, label)| desk.post("/state", vec![hidden("state", state), button(label, "")]));
    let address = desk.app.site.url(&desk.study.route());
    let words = view! { <p class="grow">{meaning}<br />{link(address.clone(), address)}</p> }.markup();
    let warning = (definition.contact.is_none() && desk.study.state > State::Pilot).then(|| {
        view! { <p class="notice">"Participants have no way to reach you. Fill in the "{link(desk.url("/build/basics"), "contact")}" before you recruit."</p> }
    });
    view! { {warning}<div class="card">{row([words].into_iter().chain(buttons).collect())}</div> }.markup()
}

pub async fn set_state(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let state: State = parsed(&form, "state")?;
    desk.app.store.set_state(&desk.study, state, &desk.user.name, clock::now()).await?;
    Ok(desk.go(&format!("?kind={}", state.kind())))
}
