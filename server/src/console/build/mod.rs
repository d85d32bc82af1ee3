//! Building a study: forms and uploads that edit the files of its draft.
//!
//! `forms` says as data which settings there are. `document` and `values` read and write them in
//! `study.toml`, the views show them, and the handlers stand on top.

pub mod adopt;
pub mod checklist;
mod columns;
mod control;
mod design;
pub mod diff;
mod document;
pub mod draft;
mod form;
mod forms;
pub mod frame;
mod material;
pub mod overview;
pub mod page;
mod parcel;
pub mod parts;
mod placing;
pub mod preset;
mod rows;
pub mod save;
mod services;
pub mod starters;
pub mod upload;
mod values;
pub mod versions;
