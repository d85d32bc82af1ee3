//! XML as a tree of elements, without namespaces.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::Source;
use crate::error::{Error, Result};

const MOST_DEPTH: usize = 100;

#[derive(Debug, Default)]
pub struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// The text that stands directly inside.
    pub text: String,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The outermost elements below this one that have one of the names, in the file's order.
    pub fn find(&self, names: &[&str]) -> Vec<&Self> {
        let children = self.children.iter();
        children.flat_map(|child| if names.contains(&&*child.name) { vec![child] } else { child.find(names) }).collect()
    }

    fn opened_by(tag: &BytesStart) -> std::result::Result<Self, quick_xml::Error> {
        let mut element = Self { name: tag.local_name().into_inner().to_owned(), ..Self::default() };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::default())?.into_owned();
            element.attributes.push((attribute.key.local_name().into_inner().to_owned(), value));
        }
        Ok(element)
    }
}

/// The file's root element.
pub fn root(source: &Source) -> Result<Element> {
    let text = source.whole_text()?;
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    parse(&mut reader).map_err(|cause| {
        let line = text.bytes().take(reader.buffer_position() as usize).filter(|&byte| byte == b'\n').count() + 1;
        Error::new(source, format!("line {line}"), format!("this is not valid XML: {cause}"))
    })
}

fn parse(reader: &mut Reader<&[u8]>) -> std::result::Result<Element, Box<dyn std::error::Error>> {
    let (mut current, mut around) = (Element::default(), Vec::new());
    loop {
        match reader.read_event()? {
            Event::Start(_) if around.len() == MOST_DEPTH => return Err("its elements are nested too deeply".into()),
            Event::Start(tag) => around.push(std::mem::replace(&mut current, Element::opened_by(&tag)?)),
            Event::End(_) => {
                let closed = std::mem::replace(&mut current, around.pop().unwrap_or_default());
                if around.is_empty() {
                    return Ok(closed);
                }
                current.children.push(closed);
            }
            Event::Text(text) => current.text += &text,
            Event::CData(text) => current.text += &text,
            Event::GeneralRef(name) => {
                let entity = format!("&{};", &*name);
                current.text += quick_xml::escape::unescape(&entity).as_deref().unwrap_or(&entity);
            }
            Event::Eof => return Err("the file ends too early".into()),
            _ => {}
        }
    }
}
