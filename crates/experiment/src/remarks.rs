//! Remarks that can hold for many codes or points, and are made once for all of them.

/// Each text, with the subjects that it holds for, in the order of their first mention.
#[derive(Default)]
pub(crate) struct Remarks(Vec<(String, Vec<String>)>);

impl Remarks {
    pub(crate) fn add(&mut self, text: &str, subject: &str) {
        match self.0.iter_mut().find(|(known, _)| known == text) {
            Some((_, subjects)) => subjects.push(subject.to_owned()),
            None => self.0.push((text.to_owned(), vec![subject.to_owned()])),
        }
    }

    /// Each text with its subjects in words, such as `A and 4 other points`.
    pub(crate) fn with_subjects(self, plural: &str) -> impl Iterator<Item = (String, String)> {
        self.0.into_iter().map(move |(text, subjects)| {
            let more = match subjects.len() - 1 {
                0 => String::new(),
                1 => format!(" and {}", subjects[1]),
                others => format!(" and {others} other {plural}"),
            };
            (text, format!("{}{more}", subjects[0]))
        })
    }
}
