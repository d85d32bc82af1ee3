//! What a file with views imports: Leptos, and the type in which a piece of a page is passed on.

pub use leptos::prelude::*;

/// A view that has been rendered. Leptos's own `AnyView` would also compile, for every view, the code to build,
/// update and hydrate it in a browser, which takes most of a build's time and never runs here.
pub type Markup = leptos::tachys::html::InertElement;

pub trait IntoMarkup {
    fn markup(self) -> Markup;
}

impl<View: RenderHtml> IntoMarkup for View {
    fn markup(self) -> Markup {
        Markup::new(self.to_html())
    }
}
