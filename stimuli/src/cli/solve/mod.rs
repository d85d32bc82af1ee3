//! `orbital-stimuli solve`

mod advice;
mod args;
mod pictures;
mod previous;

use std::path::Path;

use orbital_stimuli::{FigureOptions, Instance, LabelRequest, Labeling, Theme, label, label_pages};
use serde::Serialize;

use super::{Failure, input, note, print_json};
pub use args::Args;
use pictures::Pictures;

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    labeling: &'a Labeling,
    file: String,
    #[serde(flatten)]
    paging: Option<Paging<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<&'a Instance>,
}

#[derive(Clone, Copy, Serialize)]
struct Paging<'a> {
    page: usize,
    pages: usize,
    features: &'a [usize],
}

/// Goes on after a file that fails, and ends with the worst failure.
pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let request = args.request()?;
    args.svg.iter().chain(&args.html).try_for_each(|output| pictures::spare_inputs(args, output))?;
    if (args.background.is_some() || args.orientation.is_some()) && args.svg.is_none() && args.html.is_none() {
        note("warning: --background and --orientation only change a picture; add --svg or --html.");
    }
    let mut worst = None;
    for file in &args.files {
        let failure = solve_file(file, args, &request).err();
        worst = worst.max(failure);
        if failure == Some(Failure::OutputClosed) {
            break;
        }
    }
    worst.map_or(Ok(()), Err)
}

fn solve_file(file: &Path, args: &Args, request: &LabelRequest) -> Result<(), Failure> {
    let (instance, look) = read(file, args)?;
    let pictures = Pictures { args, file, instance: &instance, look };
    // A reader that has closed the output still gets the pictures.
    let printed = if let Some(per_page) = args.per_page {
        let pages = label_pages(&instance, per_page, request)?;
        let told = pages.iter().zip(1..).map(|(page, number)| {
            let paging = Paging { page: number, pages: pages.len(), features: &page.features };
            tell(file, args, request, &page.instance, &page.labeling, Some(paging)).err()
        });
        let printed = told.max().flatten().map_or(Ok(()), Err);
        printed.or_else(Failure::unless_closed)?;
        pictures.pages(&pages)?;
        printed
    } else {
        let labeling = label(&instance, request)?;
        let printed = tell(file, args, request, &instance, &labeling, None);
        printed.or_else(Failure::unless_closed)?;
        pictures.ring(&labeling)?;
        printed
    };
    pictures.web_page(request)?;
    printed
}

/// The instance with the sizes to solve for, and how it is to look.
fn read(file: &Path, args: &Args) -> Result<(Instance, FigureOptions), Failure> {
    let map = args.input.read_map(file)?;
    let mut instance = map.points.instance.clone();
    let mut look = FigureOptions::default();
    look.orientation = args.orientation.unwrap_or_default();
    if let Some(path) = &args.background {
        let (background, warnings) = map.background(&path.display().to_string(), &input::bytes(path)?)?;
        input::warn(path, &warnings);
        look.background = Some(background);
    }
    if let Some(column) = &args.thematic {
        let theme = Theme::new(column, map.values(column)?)?;
        instance.features.iter_mut().zip(theme.sizes()).for_each(|(feature, size)| feature.size = size);
        look.theme = Some(theme);
    }
    Ok((instance, look))
}

/// Prints one ring's line and warnings, and advice if it has no labeling.
fn tell(
    file: &Path,
    args: &Args,
    request: &LabelRequest,
    instance: &Instance,
    labeling: &Labeling,
    paging: Option<Paging>,
) -> Result<(), Failure> {
    let (file, solution) = (file.display().to_string(), &labeling.solution);
    let place = paging.map_or_else(|| file.clone(), |paging| format!("{file}, page {}", paging.page));
    if let moved @ 1.. = solution.perturbations.len() {
        note(format_args!(
            "warning: {place}: Features that share a position or an orbit were moved apart by a tiny amount; \
             \"perturbations\" lists the {moved} moved."
        ));
    }
    labeling.warnings.iter().for_each(|warning| note(format_args!("warning: {place}: {warning}")));
    let printed = print_json(&Line { labeling, file, paging, instance: args.with_instance.then_some(instance) });
    if solution.order.is_empty() {
        let advice = advice::advice(instance, args, request, solution.status)?;
        return Err(Failure::NoLabeling.report(format_args!("{place}: {advice}")));
    }
    printed
}
