//! The way from a preview back to the console.

use super::visitor::Visitor;
use axum::response::{IntoResponse, Redirect, Response};

/// For whoever has no run in a preview, or has answered the single trial that they came for.
pub fn way_back(visitor: &Visitor) -> Option<Response> {
    let slug = visitor.study.previewed()?;
    let query = match visitor.run() {
        Ok(run) if run.sequence.len() == 1 && run.trials_done == 1 && visitor.definition().trial_count() > 1 => {
            format!("?tried={}", run.uuid)
        }
        Ok(_) => return None,
        Err(_) => String::new(),
    };
    Some(Redirect::to(&visitor.app.site.path(&format!("/admin/studies/{slug}/preview{query}"))).into_response())
}
