//! Keeps a user's or a device's text from reordering the text around it.

use unicode_bidi::BidiClass::{AL, AN, B, FSI, LRE, LRI, LRO, PDF, PDI, R, RLE, RLI, RLO};
use unicode_bidi::{bidi_class, format_chars};

/// Appends `text` without its direction overrides. Right-to-left text goes into an isolate, where it still reads
/// right. Text that came from here may come again.
pub(crate) fn push_isolated(text: &str, out: &mut String) {
    if text.is_ascii() {
        return out.push_str(text);
    }
    let ends_paragraph = |letter| bidi_class(letter) == B;
    // The end of a paragraph closes every isolate, so each paragraph needs its own.
    for paragraph in text.split_inclusive(ends_paragraph) {
        let body = paragraph.trim_end_matches(ends_paragraph);
        let is_right_to_left = body.chars().any(|letter| matches!(bidi_class(letter), R | AL | AN));
        out.extend(is_right_to_left.then_some(format_chars::FSI));
        let mut open = 0;
        for letter in body.chars() {
            match bidi_class(letter) {
                FSI => open += 1,
                PDI if open > 0 => open -= 1,
                LRE | RLE | LRO | RLO | PDF | LRI | RLI | PDI => continue,
                _ => {}
            }
            out.push(letter);
        }
        out.extend(std::iter::repeat_n(format_chars::PDI, open + usize::from(is_right_to_left)));
        out.push_str(&paragraph[body.len()..]);
    }
}

#[cfg(test)]
mod tests {
    use unicode_bidi::{BidiInfo, Level};

    use crate::{Lang, Phrase};

    /// The last paragraph, in the order in which a browser draws it.
    fn drawn(text: &str) -> String {
        let info = BidiInfo::new(text, Some(Level::ltr()));
        let last = info.paragraphs.last().unwrap();
        info.reorder_line(last, last.range.clone()).into()
    }

    #[test]
    fn no_label_reorders_the_figures_after_it() {
        let parts = "aשم٣\n\u{2029}\u{61C}\u{200F}\u{202B}\u{202C}\u{202E}\u{2066}\u{2067}\u{2068}\u{2069}".chars();
        let longer = |labels: Vec<String>| {
            labels.iter().flat_map(|it| parts.clone().map(move |end| format!("{it}{end}"))).collect()
        };
        for label in longer(longer(longer(vec![String::new()]))) {
            let once = Phrase::join([label.as_str(), "602 mV low"].map(Phrase::from), ": ").render(Lang::English);
            // A verdict is stored as text, and shown again.
            let twice = Phrase::from(once.clone()).render(Lang::English);
            assert!(drawn(&once).ends_with(": 602 mV low"), "{label:?}");
            assert!(drawn(&format!("{twice}, 3 V")).ends_with(", 3 V"), "{label:?}");
        }
    }

    #[test]
    fn a_stored_sentence_keeps_its_order_and_other_text_stays_as_it_is() {
        let stored = Phrase::join(["Block 4", "שלום", "602 mV low"].map(Phrase::from), ": ").render(Lang::English);
        assert!(drawn(&Phrase::from(stored).render(Lang::English)).contains(": 602 mV low"));
        assert_eq!(Phrase::from("东山 3 号, 25 °C").render(Lang::English), "东山 3 号, 25 °C");
    }
}
