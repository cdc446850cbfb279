//! The head of a column, however it is spelled.

/// "Rated capacity [Ah]" has the words `rated` and `capacity`, and the unit `Ah`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Head {
    /// In lower case. A number is a word of its own, and so is a run of Chinese characters.
    pub words: Vec<String>,
    /// What stood in brackets or behind a slash, unless that was a number.
    pub unit: String,
}

impl Head {
    pub fn new(text: &str) -> Self {
        let text = text.trim().trim_start_matches('\u{FEFF}');
        let bracketed =
            text.strip_suffix([')', ']', '）', '】']).and_then(|rest| rest.rsplit_once(['(', '[', '（', '【']));
        let slashed = || text.rsplit_once('/').filter(|(_, unit)| unit.trim().chars().count() <= 3);
        let is_unit = |(_, unit): &(&str, &str)| !unit.trim().bytes().all(|byte| byte.is_ascii_digit());
        let (name, unit) = bracketed.or_else(slashed).filter(is_unit).unwrap_or((text, ""));
        let kind = |sign: char| (sign.is_numeric(), sign >= '\u{2E80}');
        let is_kept = |sign: char| sign.is_alphanumeric() || "%°℃".contains(sign);
        let mut words: Vec<String> = Vec::new();
        let mut last = ' ';
        for sign in name.chars() {
            match words.last_mut() {
                _ if !is_kept(sign) => {}
                Some(word) if is_kept(last) && kind(last) == kind(sign) => word.extend(sign.to_lowercase()),
                _ => words.push(sign.to_lowercase().collect()),
            }
            last = sign;
        }
        Self { words, unit: unit.trim().into() }
    }

    /// Its words with no spaces between them: `ratedcapacity`.
    pub fn name(&self) -> String {
        self.words.concat()
    }
}
