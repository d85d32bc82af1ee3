//! The flags of `solve`, and which of them go together.

use std::{path::PathBuf, time::Duration};

use orbital_stimuli::{LabelRequest, Labels, Method, Options, Orientation, Route};

use super::previous;
use crate::cli::{Failure, input::Input, one_of};

const LABELING: &str = "Labeling";
const DRAWING: &str = "Drawing";

#[derive(clap::Args)]
pub struct Args {
    /// Instances, tables or GeoJSON, of up to 2000 features; - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Straight-line, orbital-radial, or radial-orbital-radial leaders, whose arcs have tracks of their own
    #[arg(long, value_parser = one_of(Route::ALL.iter().copied(), Route::as_str), ignore_case = true)]
    leader: Route,
    /// auto spends a few seconds on a proof, exact as long as the limits allow
    #[arg(long, value_parser = one_of(Method::ALL, Method::as_str), ignore_case = true, default_value = "auto")]
    method: Method,
    /// Stop searching after this long for each file or page, with the best labeling and a lower bound
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The memory that the search may take
    #[arg(long, value_name = "MIB", default_value_t = Options::default().memory_limit >> 20)]
    memory_limit: usize,
    /// Add the instance to the output, with a map's points as fitted into the disk
    #[arg(long)]
    pub with_instance: bool,
    #[command(flatten)]
    pub input: Input,

    /// Where the first label starts, counter-clockwise from the right; best searches for it [default: 0]
    #[arg(long, value_name = "DEGREES|best", value_parser = anchor, allow_negative_numbers = true, help_heading = LABELING)]
    anchor: Option<Anchor>,
    /// Keep leaders this far from other features where some order can; the boundary is 440 px across
    #[arg(long, value_name = "PX", allow_negative_numbers = true, help_heading = LABELING)]
    clearance: Option<f64>,
    /// Split the features into pages of at most N, and print a line for each
    #[arg(long, value_name = "N", help_heading = LABELING)]
    pub per_page: Option<usize>,
    /// Keep labels near those of an earlier output of --with-instance, matched by name; the ring may turn unless --anchor fixes it
    #[arg(long, value_name = "FILE", help_heading = LABELING)]
    pub previous: Option<PathBuf>,
    /// How much longer than afresh a labeling may get to stay near --previous [default: 5]
    #[arg(long, value_name = "PERCENT", requires = "previous", allow_negative_numbers = true, help_heading = LABELING)]
    slack: Option<f64>,
    /// Let the labels' lengths and colours show this column's values
    #[arg(long, value_name = "COLUMN", conflicts_with = "size", help_heading = LABELING)]
    pub thematic: Option<String>,

    /// Draw the labeling of the one FILE; pages get their numbers, as in map-1.svg
    #[arg(long, value_name = "FILE", help_heading = DRAWING)]
    pub svg: Option<PathBuf>,
    /// Write one web page on which the map can be panned, zoomed and paged
    #[arg(long, value_name = "FILE", help_heading = DRAWING)]
    pub html: Option<PathBuf>,
    /// GeoJSON with lines and areas to draw under the points
    #[arg(long, value_name = "FILE", help_heading = DRAWING)]
    pub background: Option<PathBuf>,
    /// Text along the ring, or horizontal [default: along]
    #[arg(long, value_parser = one_of(Orientation::ALL.iter().copied(), Orientation::as_str), ignore_case = true, help_heading = DRAWING)]
    pub orientation: Option<Orientation>,
}

#[derive(Clone, Copy, PartialEq)]
enum Anchor {
    Degrees(f64),
    Best,
}

fn anchor(text: &str) -> Result<Anchor, &'static str> {
    if text.eq_ignore_ascii_case("best") {
        return Ok(Anchor::Best);
    }
    text.parse().map(Anchor::Degrees).map_err(|_| "give a number of degrees, such as 90, or the word best")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("give a number of seconds that is not negative, such as 2.5")
}

impl Args {
    /// What the flags ask of each labeling.
    pub fn request(&self) -> Result<LabelRequest, Failure> {
        self.check()?;
        let mut request = LabelRequest::new(self.leader);
        request.options.method = self.method;
        request.options.time_limit = self.time_limit;
        request.options.memory_limit = self.memory_limit.saturating_mul(1 << 20);
        request.clearance_px = self.clearance.unwrap_or(0.0);
        request.best_anchor = self.anchor == Some(Anchor::Best);
        if let Some(path) = &self.previous {
            let mut previous = previous::read(path)?;
            previous.slack_percent = self.slack.unwrap_or(previous.slack_percent);
            previous.anchor = previous.anchor.filter(|_| !matches!(self.anchor, Some(Anchor::Degrees(_))));
            request.previous = Some(previous);
        }
        if let Some(Anchor::Degrees(degrees)) = self.anchor {
            request.options.anchor = degrees.to_radians();
        }
        Ok(request)
    }

    fn check(&self) -> Result<(), Failure> {
        let (several, paged, thematic) = (self.files.len() > 1, self.per_page.is_some(), self.thematic.is_some());
        let clashes = [
            (several && self.svg.is_some(), "--svg draws one file; run the command once for each"),
            (several && self.html.is_some(), "--html shows one file; run the command once for each"),
            (self.svg.is_some() && self.svg == self.html, "--svg and --html name the same file; choose another name"),
            (
                paged && self.anchor.is_some(),
                "--per-page and --anchor cannot be combined: on pages the labels start beside the gap at the bottom",
            ),
            (
                paged && self.previous.is_some(),
                "--per-page and --previous cannot be combined, as a feature may change its page; --html pans with pages",
            ),
            (
                paged && thematic,
                "--per-page and --thematic cannot be combined: each page fills its ring, so lengths would not compare",
            ),
            (
                thematic && self.input.labels == Labels::Uniform,
                "--thematic and --labels uniform cannot be combined: a thematic label's length shows its value",
            ),
        ];
        clashes.iter().find(|clash| clash.0).map_or(Ok(()), |clash| Err(Failure::BadInput.report(clash.1)))
    }
}
