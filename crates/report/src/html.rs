//! Markup in one language. Tags come only from literals; all else is escaped.

use cellwire_words::{Lang, Phrase};

/// An array of phrases, from anything that converts.
macro_rules! phrases {
    ($($part:expr),* $(,)?) => { [$(cellwire_words::Phrase::from($part)),*] };
}
pub(crate) use phrases;

pub(crate) struct Html {
    pub out: String,
    pub lang: Lang,
}

impl Html {
    pub fn new(lang: Lang) -> Self {
        Self { out: String::new(), lang }
    }

    pub fn raw(&mut self, markup: &'static str) -> &mut Self {
        self.out.push_str(markup);
        self
    }

    /// Safe in an element and in a quoted attribute.
    pub fn text(&mut self, text: &Phrase) -> &mut Self {
        for letter in text.render(self.lang).chars() {
            match letter {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' => self.out.push_str("&quot;"),
                '\n' | '\r' | '\t' => self.out.push(letter),
                '\0'..' ' => self.out.push('\u{FFFD}'),
                _ => self.out.push(letter),
            }
        }
        self
    }

    /// `start` is a start tag without its brackets: `p`, or `p class="minor"`.
    pub fn element(&mut self, start: &'static str, text: &Phrase) -> &mut Self {
        let name = start.split(' ').next().unwrap_or_default();
        self.raw("<").raw(start).raw(">").text(text).raw("</").raw(name).raw(">")
    }

    /// Labels and values in turn. A pair with no value is left out.
    pub fn facts(&mut self, pairs: &[Phrase]) {
        self.raw("<dl>");
        for [label, value] in pairs.as_chunks().0.iter().filter(|[_, value]| *value != Phrase::default()) {
            self.raw("<div>").element("dt", label).element("dd", value).raw("</div>");
        }
        self.raw("</dl>");
    }

    /// On a narrow screen a table scrolls, so the keyboard must reach it.
    pub fn start_table(&mut self, class: &'static str, heads: &[Phrase]) {
        self.raw(r#"<div class="wide" tabindex="0"><table class=""#).raw(class).raw(r#""><thead><tr>"#);
        for head in heads {
            self.element(r#"th scope="col""#, head);
        }
        self.raw("</tr></thead><tbody>");
    }

    /// The first cell heads the row.
    pub fn row(&mut self, class: &'static str, cells: &[Phrase]) {
        self.raw(r#"<tr class=""#).raw(class).raw(r#"">"#);
        for (index, cell) in cells.iter().enumerate() {
            self.element(if index == 0 { r#"th scope="row""# } else { "td" }, cell);
        }
        self.raw("</tr>");
    }

    pub fn end_table(&mut self) {
        self.raw("</tbody></table></div>");
    }
}
