//! What the box for pasted files asks, and where the answers go.

use crate::import::{Answers, Question};
use crate::parameters::{Key, Kind};

/// One field of the box.
#[derive(Clone, Debug, PartialEq)]
pub struct Prompt {
    pub label: String,
    pub hint: &'static str,
    /// The words and labels of a menu; none for a field to type in.
    pub choices: &'static [(&'static str, &'static str)],
    target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Target {
    Parameter(Key),
    DistanceOf(usize),
}

pub fn prompts(questions: &[Question]) -> Vec<Prompt> {
    let of_question = |question: &Question| match question {
        &Question::Parameter(key) => {
            let (label, hint) = match key {
                Key::Distance => ("Real distance", "such as 8km"),
                Key::Up => ("Traffic up", "max, tcp, 0 or Mb/s"),
                Key::Down => ("Traffic down", "max, tcp, 0 or Mb/s"),
                _ => (key.parameter().label, ""),
            };
            let choices = if let Kind::Word(words) = key.parameter().kind { words } else { &[] };
            vec![Prompt { label: label.into(), hint, choices, target: Target::Parameter(key) }]
        }
        Question::Distances(names) => {
            let prompt = |(index, name)| Prompt {
                label: format!("Distance to {name}"),
                hint: "such as 8km",
                choices: &[],
                target: Target::DistanceOf(index),
            };
            names.iter().enumerate().map(prompt).collect()
        }
    };
    questions.iter().flat_map(of_question).collect()
}

impl Prompt {
    pub fn answer_in(&self, answers: &Answers) -> String {
        match self.target {
            Target::Parameter(key) => answers.settings.get(key).unwrap_or_default().to_owned(),
            Target::DistanceOf(station) => answers.distances.get(station).cloned().unwrap_or_default(),
        }
    }

    /// No text takes the answer back.
    pub fn record(&self, answers: &mut Answers, text: &str) {
        match self.target {
            Target::Parameter(key) if text.is_empty() => answers.settings.remove(key),
            Target::Parameter(key) => answers.settings.insert(key, text),
            Target::DistanceOf(station) => {
                answers.distances.resize(answers.distances.len().max(station + 1), String::new());
                answers.distances[station] = text.to_owned();
            }
        }
    }
}

/// The answers to `prompts` alone, since those about an earlier text may not fit this one.
pub fn answers_to(prompts: &[Prompt], typed: &Answers) -> Answers {
    let mut answers = Answers::default();
    prompts.iter().for_each(|prompt| prompt.record(&mut answers, &prompt.answer_in(typed)));
    if answers.distances.iter().all(String::is_empty) {
        answers.distances.clear();
    }
    answers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_answer_goes_to_its_place_and_those_to_other_questions_are_left_out() {
        let asked = prompts(&[Question::Distances(vec!["a".into(), "b".into()]), Question::Parameter(Key::Driver)]);
        let mut typed = Answers::default();
        typed.settings.insert(Key::Phy, "11b");
        asked[1].record(&mut typed, "3km");
        asked[2].record(&mut typed, "ath9k");
        let answers = answers_to(&asked, &typed);
        assert_eq!(answers.distances, ["", "3km"]);
        assert_eq!(answers.settings.iter().collect::<Vec<_>>(), [(Key::Driver, "ath9k")]);
    }
}
