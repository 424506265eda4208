//! What `iw phy`, `iw dev` and `iw link` say of the radio itself.

use super::findings::Findings;
use super::lines::leading_number;
use crate::parameters::{Key, Settings};
use crate::radio::{Band, Phy};

const SOURCE: &str = "iw's output";
/// Lines that show a PHY in the hardware, oldest first.
const CAPABILITIES: [(&str, Phy); 4] =
    [("ht20", Phy::N), ("ht tx", Phy::N), ("vht capabilities", Phy::Ac), ("he iftypes", Phy::Ax)];

#[derive(Default)]
struct Radio {
    findings: Findings,
    /// Those that it has channels in.
    bands: Vec<Band>,
    has_anything: bool,
}

pub fn radios(lines: &[String]) -> Vec<Findings> {
    let mut radios: Vec<(&str, Radio)> = vec![("", Radio::default())];
    let mut current = 0;
    for line in lines {
        // `iw phy` begins with "Wiphy phy0", and `iw dev` with "phy#0".
        let number = line.strip_prefix("wiphy phy").or_else(|| line.strip_prefix("phy#"));
        if let Some(number) = number.filter(|number| number.parse::<u8>().is_ok()) {
            current = radios.iter().position(|(other, _)| *other == number).unwrap_or_else(|| {
                radios.push((number, Radio::default()));
                radios.len() - 1
            });
        }
        // `iw link` names no radio, wherever it stands.
        current = if line.starts_with("connected to ") { 0 } else { current };
        let radio = &mut radios[current].1;
        radio.has_anything |= radio.take(line).is_some();
    }
    let mut radios: Vec<Radio> =
        radios.into_iter().map(|(_, radio)| radio).filter(|radio| radio.has_anything).collect();
    // Output that names no radio, such as that of `iw link`, is of the only one named.
    if let [unnamed, named] = &mut radios[..]
        && unnamed.bands.is_empty()
        && unnamed.findings.newest_phy.is_none()
    {
        named.findings.settings.overlay(&unnamed.findings.settings);
        named.findings.is_client = named.findings.is_client.or(unnamed.findings.is_client);
        radios.remove(0);
    }
    radios.into_iter().map(Radio::finish).collect()
}

impl Radio {
    /// Gives nothing if the line says nothing of the radio.
    fn take(&mut self, line: &str) -> Option<()> {
        let findings = &mut self.findings;
        let words: Vec<&str> = line.split([' ', '(', ')', ',']).filter(|word| !word.is_empty()).collect();
        match (line.split_once(": ").unwrap_or_default(), &words[..]) {
            (("coverage class", class), _) => {
                findings.set("the coverage class", Key::CoverageClass, &leading_number(class)?.to_string());
            }
            (("rts threshold", bytes), _) => findings.set_rts_threshold("the RTS threshold", bytes),
            (("freq", megahertz), _) => findings.set("freq", Key::Band, &leading_number(megahertz)?.to_string()),
            ((name @ ("fragmentation threshold" | "retry short limit" | "retry short long limit"), _), _) => {
                findings.pass_over(name);
            }
            (_, ["configured", "antennas:", "tx", mask, ..]) => {
                let antennas = u32::from_str_radix(mask.trim_start_matches("0x"), 16).ok()?.count_ones();
                findings.settings.overlay(&Settings::of(Key::Streams, &antennas.to_string())?);
            }
            (_, ["channel", _, megahertz, "mhz", "width:", width, "mhz", ..]) => {
                findings.set("the channel", Key::Band, megahertz);
                findings.set("the width", Key::Width, width);
            }
            (_, ["type", kind @ ("ap" | "managed")]) => findings.is_client = Some(*kind == "managed"),
            (_, ["*", megahertz, "mhz", ..]) if !line.contains("disabled") => {
                let band = Settings::of(Key::Band, megahertz)?.choice(Key::Band)?;
                self.bands.extend((!self.bands.contains(&band)).then_some(band));
            }
            _ => {
                let rank = |phy: Option<Phy>| CAPABILITIES.iter().rposition(|(_, listed)| Some(*listed) == phy);
                let (_, phy) = CAPABILITIES.into_iter().find(|(start, _)| line.starts_with(start))?;
                findings.newest_phy = std::cmp::max_by_key(findings.newest_phy, Some(phy), |&phy| rank(phy));
            }
        }
        Some(())
    }

    fn finish(mut self) -> Findings {
        if let ([only], None) = (&self.bands[..], self.findings.band()) {
            self.findings.set_choice(Key::Band, *only);
        }
        self.findings.source = SOURCE;
        self.findings
    }
}
