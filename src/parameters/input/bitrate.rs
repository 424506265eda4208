//! A rate as `iw` prints it, such as `866.7 MBit/s VHT-MCS 9 80MHz short GI VHT-NSS 2`, or any part of that.

use super::spellings::Respelt;
use crate::choice::Choice;
use crate::parameters::Key;
use crate::radio::Phy;
use crate::text::decimal;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bitrate {
    pub mbps: Option<f64>,
    /// The PHY, if the text names it, as `VHT-MCS` does.
    pub phy: Option<Phy>,
    pub mcs: Option<u32>,
    pub streams: Option<u32>,
    pub width: Option<u32>,
    pub guard: Option<&'static str>,
    has_unknown_words: bool,
}

impl Bitrate {
    /// Reads text that has been through `tidy`, passing over what it does not know.
    pub fn read(text: &str) -> Bitrate {
        let words = words(text);
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let (mut rate, mut rest) = (Bitrate::default(), &words[..]);
        while !rest.is_empty() {
            let taken = rate.take(rest);
            rate.has_unknown_words |= taken.is_none();
            rest = &rest[taken.unwrap_or(1)..];
        }
        rate
    }

    pub(super) fn read_strictly(text: &str) -> Option<Bitrate> {
        Some(Bitrate::read(text)).filter(|rate| !rate.has_unknown_words)
    }

    /// Reads one phrase from the start of `words`, and gives the number of words in it.
    fn take(&mut self, words: &[&str]) -> Option<usize> {
        match *words {
            ["mcs" | "htmcs" | "vhtmcs" | "hemcs", index, ..] if self.mcs.is_none() => {
                self.mcs = Some(index.parse().ok()?);
                let families = [("htmcs", Phy::N), ("vhtmcs", Phy::Ac), ("hemcs", Phy::Ax)];
                self.phy = families.into_iter().find(|(word, _)| *word == words[0]).map(|(_, phy)| phy);
            }
            ["nss" | "vhtnss" | "henss", count, ..] | [count, "ss", ..] => self.streams = Some(count.parse().ok()?),
            ["hegi", index, ..] => self.guard = Some(["800ns", "1600ns", "3200ns"].get(index.parse::<usize>().ok()?)?),
            ["hedcm", "0", ..] => {}
            ["short", "gi", ..] => self.guard = Some("short"),
            [width, "mhz", ..] => self.width = Some(width.parse().ok()?),
            [mbps, "mbit/s" | "mb/s" | "mbps", ..] => self.mbps = Some(decimal(mbps)?),
            ["sgi", ..] => {
                self.guard = Some("short");
                return Some(1);
            }
            _ => return None,
        }
        Some(2)
    }

    /// The parameters that this rate stands for, if it names an MCS.
    pub fn with_mcs(&self) -> Option<Respelt> {
        let texts = [
            (Key::Mcs, Some(self.mcs?.to_string())),
            (Key::Phy, self.phy.map(|phy| phy.word().to_owned())),
            (Key::Streams, self.streams.map(|streams| streams.to_string())),
            (Key::Width, self.width.map(|width| width.to_string())),
            (Key::Guard, self.guard.map(str::to_owned)),
        ];
        Some(texts.into_iter().filter_map(|(key, text)| Some((key, text?))).collect())
    }
}

/// Splits at spaces and between letters and numbers, so that `VHT-MCS 9` and `VhtMcs9` give the same words.
fn words(text: &str) -> Vec<String> {
    let is_numeric = |letter: char| letter.is_ascii_digit() || letter == '.';
    let split = |word: &str| {
        let letters: Vec<char> = word.chars().filter(|letter| !['-', '_'].contains(letter)).collect();
        letters.chunk_by(|a, b| is_numeric(*a) == is_numeric(*b)).map(String::from_iter).collect::<Vec<_>>()
    };
    text.split_whitespace().flat_map(split).collect()
}
