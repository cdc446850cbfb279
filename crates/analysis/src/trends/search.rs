//! Finds a chart by a few typed words.

use cellwire_words::{Lang, Phrase, frames, say};

use super::{Pick, Trends};
use crate::Assessment;

/// Runs of letters and runs of digits, so that "pack3" and "电池组3" are two words.
fn words(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().map(|letter| letter.to_ascii_lowercase()).collect();
    let kind = |letter: &char| match letter {
        '0'..='9' => 1,
        'a'..='z' => 2,
        '：' | '（' | '）' | '，' | '\u{3000}' | '\0'..='\u{7F}' => 0,
        _ => 3,
    };
    let runs = letters.chunk_by(|one, next| kind(one) == kind(next));
    runs.filter(|run| kind(&run[0]) > 0).map(|run| run.iter().collect()).collect()
}

/// 0 where `name` has all the words in their order, and 1 in any order. A number is matched whole.
fn rank(wanted: &[String], name: &str) -> Option<usize> {
    let own = words(name);
    let fits = |word: &String, own: &String| match word.starts_with(|it: char| it.is_ascii_digit()) {
        true => own == word,
        false => own.contains(word.as_str()),
    };
    let mut rest = own.iter();
    let is_in_order = wanted.iter().all(|word| rest.any(|own| fits(word, own)));
    wanted.iter().all(|word| own.iter().any(|own| fits(word, own))).then_some(usize::from(!is_in_order))
}

impl Trends {
    /// What `text` may mean, the likeliest first, each with its name: a chart, or one cell, probe or channel of it.
    pub fn search(&self, assessment: &Assessment, text: &str, lang: Lang) -> Vec<(Pick, Phrase)> {
        let (wanted, mut found) = (words(text), [const { Vec::new() }; 4]);
        let mut offer = |pick: Pick, name: Phrase| {
            let rank = rank(&wanted, &name.render(lang));
            rank.map(|rank| found[rank * 2 + usize::from(pick.line.is_some())].push((pick, name))).is_some()
        };
        let (together, single): (Vec<_>, Vec<_>) =
            self.topics().into_iter().partition(|it| it.subject.address().is_none());
        for topic in together.into_iter().chain(single) {
            if offer(topic.into(), topic.title(assessment)) {
                continue;
            }
            let parts = self.track(topic).into_iter().flat_map(|track| &track.lines).map(|(part, _)| *part);
            for (line, part) in parts.enumerate().filter(|(_, part)| part.is_some()) {
                let name = topic.line_name(part, false, Some(assessment));
                let name = say!(frames::LABELLED, topic.owner(assessment), name);
                offer(Pick { topic, line: Some(line) }, name);
            }
        }
        found.concat()
    }
}
