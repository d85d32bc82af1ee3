//! Puts the map, the pictures of all views, the style and the script into one HTML file.

use serde_json::json;

use super::{
    grid::{Grid, LEVELS},
    views::View,
};
use crate::{
    Error, FigureOptions, Instance, PageNumber,
    background::Window,
    draw::{
        font,
        markup::{Point, escape},
        scene::BOUNDARY,
    },
    figure_series,
};

/// The map is drawn once, as large as the closest view shows it.
const MAP_ZOOM: f64 = (1 << (LEVELS - 1)) as f64;

pub(super) fn write(
    title: &str,
    instance: &Instance,
    grid: &Grid,
    views: &[View],
    look: &FigureOptions,
) -> Result<String, Error> {
    let rings = || views.iter().flat_map(|view| view.pages.iter().zip(1..).map(|ring| (ring, view.pages.len())));
    let looks: Vec<FigureOptions> = rings()
        .map(|((page, number), count)| FigureOptions {
            orientation: look.orientation,
            theme: look.theme.as_ref().map(|theme| theme.select(&page.features)),
            page: Some(PageNumber::new(number, count)),
            inlay: true,
            ..FigureOptions::default()
        })
        .collect();
    let figures =
        figure_series(rings().zip(&looks).map(|(((page, _), _), look)| (&page.instance, &page.labeling, look)))?;
    // As inert text, the pictures cost the browser nothing until they are shown. Names in them are escaped.
    let inert = |svg: &str| format!("<script type=\"text/plain\" class=\"ring\">{svg}</script>\n");
    let pictures: String = figures.iter().map(|figure| inert(&figure.svg)).collect();
    let entry = |view: &View| json!({"cell": view.cell, "pages": view.pages.iter().map(|page| &page.features).collect::<Vec<_>>()});
    let atlas = json!({
        "step": grid.step * BOUNDARY,
        "boundary": BOUNDARY,
        "mapZoom": MAP_ZOOM,
        "places": instance.features.len(),
        "views": views.iter().map(entry).collect::<Vec<_>>(),
    });
    Ok(format!(
        include_str!("page.html"),
        title = escape(title),
        font = font::face(),
        style = include_str!("page.css"),
        boundary = BOUNDARY,
        diameter = 2.0 * BOUNDARY,
        map = map(instance, look),
        first = figures.first().map_or("", |figure| &figure.svg),
        pictures = pictures,
        atlas = atlas,
        script = include_str!("page.js"),
    ))
}

/// The background and a faint dot for every feature.
fn map(instance: &Instance, look: &FigureOptions) -> String {
    let scale = MAP_ZOOM * BOUNDARY / instance.radius;
    let window = Window { scale, mirrored: false, radius: 2.4 * MAP_ZOOM * BOUNDARY, max_bytes: 2 << 20 };
    let background: String = look.background.iter().map(|background| background.markup(window)).collect();
    let dots = instance.features.iter().map(|f| format!("M{}h0", Point { x: f.x * scale, y: -f.y * scale }));
    format!(r#"{background}<path class="places" d="{}"/>"#, dots.collect::<String>())
}
