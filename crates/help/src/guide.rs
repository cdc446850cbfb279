//! The guide in parts, and the search in it.

use cellwire_words::Lang;

use crate::markdown;

const ENGLISH: &str = include_str!("../../../docs/field-guide.md");
const CHINESE: &str = include_str!("../../../docs/field-guide.zh-CN.md");

/// A heading, with the text up to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub title: &'static str,
    /// The first is that of its element, after `help-`.
    pub ids: Vec<&'static str>,
    pub is_chapter: bool,
    text: &'static str,
}

#[derive(Clone, Debug)]
pub struct Guide {
    lang: Lang,
    /// What stands under the guide's own title.
    opening: &'static str,
    parts: Vec<Part>,
}

impl Part {
    /// `source` begins after the first two `#`.
    fn read(source: &'static str) -> Self {
        let (heading, text) = source.split_once('\n').unwrap_or((source, ""));
        let mut pieces = heading.split("<a id=\"");
        let title = pieces.next().unwrap_or_default().trim_matches(['#', ' ']);
        let ids = pieces.filter_map(|piece| piece.split('"').next()).collect();
        Self { title, ids, is_chapter: !heading.starts_with('#'), text }
    }

    pub fn id(&self) -> &'static str {
        self.ids.first().copied().unwrap_or_default()
    }

    /// Its first paragraph, as one line.
    pub fn summary(&self) -> String {
        self.text.trim().split("\n\n").next().unwrap_or_default().replace('\n', " ")
    }

    fn has_all(&self, words: &[&str]) -> bool {
        let text = format!("{} {}", self.title, self.text).to_lowercase();
        words.iter().all(|word| text.contains(word))
    }
}

impl Guide {
    pub fn new(lang: Lang) -> Self {
        let mut sources = if lang == Lang::Chinese { CHINESE } else { ENGLISH }.split("\n##");
        let opening = sources.next().and_then(|first| first.split_once('\n')).map_or("", |(_, text)| text);
        Self { lang, opening, parts: sources.map(Part::read).collect() }
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    pub fn part(&self, id: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.ids.contains(&id))
    }

    /// The parts that have every word of `search`. It is empty where none has. Its headings begin at `h2`.
    pub fn html(&self, search: &str) -> String {
        let search = search.to_lowercase();
        let words: Vec<&str> = search.split_whitespace().collect();
        let mut out = if words.is_empty() { markdown::blocks(self.opening, self.lang) } else { String::new() };
        for part in self.parts.iter().filter(|part| part.has_all(&words)) {
            // A part that was found may stand without its chapter.
            let level = if part.is_chapter || !words.is_empty() { 2 } else { 3 };
            let (id, title, text) = (part.id(), markdown::inline(part.title), markdown::blocks(part.text, self.lang));
            out += &format!(r#"<section id="help-{id}" tabindex="-1"><h{level}>{title}</h{level}>{text}</section>"#);
        }
        out
    }
}
