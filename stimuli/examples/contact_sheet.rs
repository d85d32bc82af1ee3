//! Prints a web page with stimuli like those of the default study, and one row for each further view.
//!
//! `cargo run -p orbital-stimuli --example contact_sheet > sheet.html`

use std::sync::Arc;

use orbital_stimuli::study::{Appearance, Highlight, Recipe, Source, View, make_all, standalone};
use orbital_stimuli::{Background, Distribution, Error, Labels, Orientation, Route, Task, read_points};

fn main() -> Result<(), Error> {
    let london = Source::Points(read_points("london.csv", include_bytes!("../data/london.csv"))?.instance);
    let generated = |n, distribution| Source::Generated { n, distribution };
    let mut recipes: Vec<Recipe> = Vec::new();
    let mut add = |source: &Source, labels, change: &dyn Fn(&mut View, u64)| {
        let seed = recipes.len() as u64;
        let mut views: Vec<View> = Route::ALL.iter().map(|&route| View::new(route, route == Route::Or)).collect();
        views.iter_mut().for_each(|view| change(view, seed));
        recipes.push(Recipe::new(source.clone(), labels, seed, views));
    };
    let on_map = |view: &mut View, seed| view.background = Some(Arc::new(Background::generated(seed, 200.0)));
    let upright = |view: &mut View, _| (view.orientation, view.highlight) = (Orientation::Upright, Highlight::Outline);
    let watch = |view: &mut View, seed| {
        on_map(view, seed);
        (view.diameter_mm, view.touch, view.highlight) = (Some(40.0), true, Highlight::Outline);
    };
    for change in [&on_map as &dyn Fn(&mut View, u64), &upright, &watch] {
        add(&generated(10, Distribution::U), Labels::Uniform, change);
        add(&generated(20, Distribution::O), Labels::Nonuniform, change);
        add(&london, Labels::Nonuniform, change);
    }
    for labels in Labels::ALL {
        for n in [10, 15, 20] {
            Distribution::ALL.into_iter().for_each(|spread| add(&generated(n, spread), labels, &|_, _| ()));
        }
    }

    // One file with the font in it lends the font to the whole page.
    println!("<!doctype html><meta charset=utf-8><title>Stimuli</title>");
    println!("<div hidden>{}</div>", standalone("<svg></svg>"));
    let appearance = Appearance::default();
    for (row, made) in make_all(&recipes, &appearance).enumerate() {
        let drawings = made?.showings.into_iter().map(|showing| showing.draw(Some(Task::ALL[row % 2]), &appearance));
        println!("<div>{}</div>", drawings.map(|drawing| drawing.svg).collect::<String>());
    }
    Ok(())
}
