//! An answer to a formal trial as the browser sends it, its limits, and its score.

use crate::device::Pointer;
use crate::materials::Item;
use serde::{Deserialize, Serialize};

pub const MAX_TRAIL: usize = 128;
pub const MAX_HOVERS: usize = 64;
pub const MAX_ANSWERS_IN_REQUEST: usize = 20;
/// A year: no real answer is refused for its time, however long the page stood open.
const MAX_RT_MS: f64 = 3.2e10;

crate::words!(
    /// Something that may have spoilt a trial. The order gives the stored bits, so only add at the end.
    Flag {
        Hidden = "hidden",
        Fullscreen = "fullscreen",
        Resized = "resized",
        DroppedFrames = "dropped_frames",
        Repeated = "repeated",
        Timeout = "timeout",
    }
);

impl Flag {
    pub fn bit(self) -> u32 {
        1 << self as u32
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Hidden => "The tab was hidden or lost focus while the stimulus was shown",
            Self::Fullscreen => "The study asks for fullscreen, and the page was not in it throughout",
            Self::Resized => "The window was resized or zoomed, or was too small for the whole stimulus",
            Self::DroppedFrames => "The browser dropped frames while the stimulus was shown",
            Self::Repeated => "The stimulus had been shown before, for instance ahead of a reload",
            Self::Timeout => "The time limit passed without an answer",
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Answer {
    /// From 1.
    pub trial: usize,
    /// The chosen candidate; `None` when time ran out.
    pub pick: Option<usize>,
    pub rt_ms: f64,
    /// In pixels from the stimulus's top left corner.
    pub click: Option<(f64, f64)>,
    /// Milliseconds since onset, and the candidate entered (`None`: left).
    #[serde(default)]
    pub hovers: Vec<(u64, Option<usize>)>,
    /// Milliseconds since onset, x and y.
    #[serde(default)]
    pub trail: Vec<(u64, i32, i32)>,
    #[serde(default)]
    pub flags: Vec<Flag>,
    pub pointer_type: Option<Pointer>,
    pub pixel_ratio: Option<f64>,
    pub zoom: Option<f64>,
}

/// What the server makes of an answer. Candidates have become feature indices.
#[derive(Debug, PartialEq)]
pub struct Score {
    pub feature: Option<usize>,
    pub correct: bool,
    pub flags: u32,
    pub hovers: Vec<(u64, Option<usize>)>,
}

impl Answer {
    /// Scores the answer, or says why no browser of ours could have sent it.
    pub fn score(&self, item: &Item, has_time_limit: bool) -> Result<Score, String> {
        if !(self.rt_ms > 0.0 && self.rt_ms <= MAX_RT_MS) {
            return Err("rt_ms must be above 0 and below a year".into());
        }
        if self.trail.len() > MAX_TRAIL || self.hovers.len() > MAX_HOVERS {
            return Err(format!("the limits are {MAX_TRAIL} trail points and {MAX_HOVERS} hovers"));
        }
        if self.pick.is_none() && !has_time_limit {
            return Err("pick is missing, and this study has no time limit".into());
        }
        let feature_of = |pick: Option<usize>| pick.map(|pick| item.feature_of(pick)).transpose();
        let feature = feature_of(self.pick)?;
        let reported = self.flags.iter().fold(0, |bits, flag| bits | flag.bit());
        let timeout = if feature.is_none() { Flag::Timeout.bit() } else { 0 };
        Ok(Score {
            feature,
            correct: feature == Some(item.stimulus.target),
            flags: (reported & !Flag::Timeout.bit()) | timeout,
            hovers: self.hovers.iter().map(|&(at, pick)| Ok((at, feature_of(pick)?))).collect::<Result<_, String>>()?,
        })
    }
}
