//! Writes what `--svg` and `--html` ask for.

use std::{
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use indicatif::ProgressBar;
use orbital_stimuli::{
    FigureOptions, Instance, LabelRequest, Labeling, Page, PageNumber, figure_series, figure_with, viewer,
};

use super::Args;
use crate::cli::{Failure, input::warn};

/// The pictures of one input file.
pub(super) struct Pictures<'a> {
    pub args: &'a Args,
    pub file: &'a Path,
    pub instance: &'a Instance,
    pub look: FigureOptions,
}

impl Pictures<'_> {
    pub fn ring(&self, labeling: &Labeling) -> Result<(), Failure> {
        let Some(path) = &self.args.svg else { return Ok(()) };
        let figure = figure_with(self.instance, labeling, &self.look)?;
        warn(self.file, &figure.warnings);
        write(self.args, path, &figure.svg)
    }

    pub fn pages(&self, pages: &[Page]) -> Result<(), Failure> {
        let Some(path) = &self.args.svg else { return Ok(()) };
        let look_of = |(page, number): (&Page, usize)| {
            let others = self.instance.features.iter().enumerate().filter(|(k, _)| !page.features.contains(k));
            let mut look = self.look.clone();
            look.others = others.map(|(_, feature)| (feature.x, feature.y)).collect();
            look.page = Some(PageNumber::new(number, pages.len()));
            look
        };
        let looks: Vec<FigureOptions> = pages.iter().zip(1..).map(look_of).collect();
        let figures =
            figure_series(pages.iter().zip(&looks).map(|(page, look)| (&page.instance, &page.labeling, look)))?;
        for (figure, number) in figures.iter().zip(1..) {
            let path = numbered(path, number);
            warn(&path, &figure.warnings);
            write(self.args, &path, &figure.svg)?;
        }
        Ok(())
    }

    pub fn web_page(&self, request: &LabelRequest) -> Result<(), Failure> {
        let Some(path) = &self.args.html else { return Ok(()) };
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        let spinner = ProgressBar::new_spinner().with_message("Labelling the views of the web page");
        spinner.enable_steady_tick(Duration::from_millis(150));
        let page = viewer(&title, self.instance, self.args.per_page, request, &self.look);
        spinner.finish_and_clear();
        let page = page?;
        warn(self.file, &page.warnings);
        write(self.args, path, &page.html)
    }
}

/// `map.svg` becomes `map-3.svg`.
fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}."));
    name.push(path.extension().unwrap_or("svg".as_ref()));
    path.with_file_name(name)
}

/// Refuses an output that would replace one of the inputs.
pub(super) fn spare_inputs(args: &Args, output: &Path) -> Result<(), Failure> {
    let Ok(target) = fs::canonicalize(output) else { return Ok(()) };
    let mut inputs = args.files.iter().chain(&args.previous).chain(&args.background);
    if inputs.any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
        let name = output.display();
        return Err(Failure::BadInput
            .report(format_args!("the picture would replace the input file {name}; choose another name")));
    }
    Ok(())
}

fn write(args: &Args, path: &Path, text: &str) -> Result<(), Failure> {
    spare_inputs(args, path)?;
    fs::write(path, text).map_err(|error| Failure::cannot_write(path, error))
}
