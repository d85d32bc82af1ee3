//! An answer as the browser sends it, its limits, and its score.

use crate::device::Pointer;
use crate::flag::Flag;
use crate::item::{Item, Purpose};
use crate::materials::Materials;
use crate::questionnaire::{self, Fields};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub const MAX_TRAIL: usize = 128;
pub const MAX_HOVERS: usize = 64;
pub const MAX_ANSWERS_IN_REQUEST: usize = 20;
/// A year: no real answer is refused for its time, however long the page stood open.
const MAX_RT_MS: f64 = 3.2e10;

crate::words!(
    /// How the browser found the moment at which the stimulus appeared.
    Onset { Reported = "reported", Predicted = "predicted" }
);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Answer {
    /// From 1.
    pub trial: usize,
    /// In the form that the way to respond gives it; `None` when time ran out.
    pub pick: Option<Value>,
    pub rt_ms: f64,
    /// In the picture's own pixels, from its top left corner.
    pub click: Option<(f64, f64)>,
    /// Milliseconds since onset, and the option entered (`None`: left).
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
    /// How long a stimulus with an exposure was on the screen.
    pub shown_ms: Option<f64>,
    /// How wide the picture was shown, in CSS pixels.
    pub width_px: Option<f64>,
    pub onset: Option<Onset>,
    /// The form of the follow-up questions.
    #[serde(default)]
    pub replies: Fields,
}

/// What the server makes of an answer. Numbers of options have become their values.
#[derive(Debug, PartialEq)]
pub struct Score {
    pub response: Option<String>,
    pub correct: bool,
    pub flags: u32,
    pub hovers: Vec<(u64, Option<Value>)>,
    /// By question id.
    pub replies: Fields,
    pub attention_failed: u32,
    pub catch_failed: bool,
}

/// An option's value in a list of hovers: a number where it is one.
pub fn hover_value(value: &str) -> Value {
    value.parse::<u32>().ok().filter(|number| number.to_string() == value).map_or(value.into(), Value::from)
}

impl Answer {
    /// Scores the answer, or says why no browser of ours could have sent it.
    pub fn score(&self, materials: &Materials, item: &Item) -> Result<Score, String> {
        let set = materials.set_of(item);
        if !(self.rt_ms > 0.0 && self.rt_ms <= MAX_RT_MS) {
            return Err("rt_ms must be above 0 and below a year".into());
        }
        if self.trail.len() > MAX_TRAIL || self.hovers.len() > MAX_HOVERS {
            return Err(format!("the limits are {MAX_TRAIL} trail points and {MAX_HOVERS} hovers"));
        }
        if self.pick.is_none() && set.time_limit_s(item).is_none() {
            return Err("pick is missing, and this study has no time limit".into());
        }
        let way = set.response.way();
        let response = self.pick.as_ref().map(|pick| way.response(item, pick)).transpose()?;
        let correct = response
            .as_ref()
            .zip(item.answer.as_ref())
            .is_some_and(|(response, answer)| way.is_right(response, answer));
        let asked = if response.is_some() { questionnaire::follow_ups(&materials.definition, set) } else { Vec::new() };
        let replies = questionnaire::validate(&materials.definition, &asked, &self.replies);
        let replies = replies.map_err(|errors| {
            format!("the reply to {} is missing or not valid", errors.into_keys().collect::<Vec<_>>().join(", "))
        })?;
        let reported = self.flags.iter().fold(0, |bits, flag| bits | flag.bit());
        let timeout = if response.is_none() { Flag::Timeout.bit() } else { 0 };
        let hover = |&(at, pick): &(u64, Option<usize>)| {
            Ok((at, pick.map(|pick| item.option(pick)).transpose()?.map(|option| hover_value(&option.value))))
        };
        Ok(Score {
            response,
            correct,
            flags: (reported & !Flag::Timeout.bit()) | timeout,
            hovers: self.hovers.iter().map(hover).collect::<Result<_, String>>()?,
            attention_failed: replies.attention_failed,
            replies: replies.values.into_iter().map(|(field, value)| (field.name(), value)).collect(),
            catch_failed: item.purpose == Purpose::Catch && !correct,
        })
    }
}

/// What a try at a practice trial is told.
#[derive(Serialize)]
pub struct Feedback {
    /// Whether the participant goes on.
    pub correct: bool,
    /// Set if nothing is right or wrong here, so that there is nothing to praise.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub open: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// The options to outline in the picture.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub outlined: Vec<usize>,
}

impl Feedback {
    pub fn on(materials: &Materials, item: &Item, pick: &Value) -> Result<Self, String> {
        let (set, strings) = (materials.set_of(item), &materials.definition.strings);
        let way = set.response.way();
        let response = way.response(item, pick)?;
        let correct = item.answer.as_ref().is_none_or(|answer| way.is_right(&response, answer));
        let told = item.answer.as_ref().filter(|_| set.tells_answer && !correct);
        let outlined = (0..item.options.len()).filter(|index| {
            way.is_in_picture() && told.is_some_and(|answer| way.is_right(&item.options[*index].value, answer))
        });
        let hint = told.map(|answer| match way.is_in_picture() {
            true => strings.get("practice_outlined"),
            false => strings.fill("practice_answer", &[("answer", &answer.replace('|', ", "))]),
        });
        Ok(Self { correct, open: item.answer.is_none(), hint, outlined: outlined.collect() })
    }
}
