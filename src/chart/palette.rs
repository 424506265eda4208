//! The charts' colours. They are Okabe and Ito's palette, whose colours remain distinct under the common kinds of
//! colour blindness.

use crate::network::Model;

pub type Rgb = (u8, u8, u8);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Ink {
    Blue,
    Vermilion,
    /// This one is not in Okabe and Ito's palette. It differs from vermilion in lightness.
    Crimson,
    Green,
    Purple,
    Orange,
    Sky,
    Grey,
    Text,
    Faint,
    Grid,
    /// White and black are for marks on a map. They are the same in both themes, as the map's colours are.
    White,
    Black,
}

impl Ink {
    /// A model has the same colour in every chart.
    pub fn of(model: Model) -> Ink {
        match model {
            Model::Exact => Ink::Blue,
            Model::Renewal => Ink::Vermilion,
            Model::Window => Ink::Purple,
            Model::Poisson => Ink::Sky,
            Model::Bianchi => Ink::Grey,
            Model::Simulation => Ink::Text,
        }
    }

    /// A station has the same colour in every chart. The first, which is usually the hub, has the colour of text.
    pub fn of_station(row: usize) -> Ink {
        row.checked_sub(1).map_or(Ink::Text, Ink::nth)
    }

    /// The colour of a series that is not a model's. The colours of the most often shown models are used last, to avoid
    /// confusion with them.
    pub fn nth(index: usize) -> Ink {
        [Ink::Orange, Ink::Green, Ink::Sky, Ink::Purple, Ink::Grey, Ink::Vermilion, Ink::Blue, Ink::Text][index % 8]
    }

    pub fn rgb(self, theme: Theme) -> Rgb {
        let (light, dark) = match self {
            Ink::Blue => ((0, 114, 178), (77, 159, 255)),
            Ink::Vermilion => ((213, 94, 0), (245, 125, 45)),
            Ink::Crimson => ((140, 16, 48), (215, 48, 72)),
            Ink::Green => ((0, 158, 115), (40, 195, 150)),
            Ink::Purple => ((204, 121, 167), (220, 145, 190)),
            Ink::Orange => ((214, 146, 0), (240, 190, 60)),
            Ink::Sky => ((64, 165, 225), (150, 215, 250)),
            Ink::Grey => ((112, 119, 128), (155, 163, 173)),
            Ink::Text => ((28, 34, 42), (232, 236, 241)),
            Ink::Faint => ((190, 197, 205), (88, 97, 109)),
            Ink::Grid => ((232, 235, 239), (44, 51, 61)),
            Ink::White => ((255, 255, 255), (255, 255, 255)),
            Ink::Black => ((0, 0, 0), (0, 0, 0)),
        };
        if theme == Theme::Light { light } else { dark }
    }

    pub fn css(self, theme: Theme) -> String {
        let (red, green, blue) = self.rgb(theme);
        format!("rgb({red} {green} {blue})")
    }
}
