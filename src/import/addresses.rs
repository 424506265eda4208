//! Takes MAC addresses out of a pasted table, whose names would otherwise carry them into the link.

/// How a MAC address is written, with `x` for a hexadecimal digit.
const PATTERNS: [&str; 4] = ["xx:xx:xx:xx:xx:xx", "xx-xx-xx-xx-xx-xx", "xxxx.xxxx.xxxx", "xxxxxxxxxxxx"];

/// The text with "device 1", "device 2" and so on in place of its addresses, or `None` if it has none. One address
/// gets one name, however it is spelt, so the rows still refer to each other.
pub fn without_mac_addresses(text: &str) -> Option<String> {
    let lower_case = text.to_ascii_lowercase();
    let mut free_names = (1..).map(|number| format!("device {number}")).filter(|name| !lower_case.contains(name));
    let (mut named, mut cleaned, mut rest) = (Vec::<(String, String)>::new(), String::new(), text);
    while let Some(letter) = rest.chars().next() {
        let Some(address) =
            address_at_start(rest).filter(|_| !cleaned.ends_with(|last: char| last.is_ascii_alphanumeric()))
        else {
            cleaned.push(letter);
            rest = &rest[letter.len_utf8()..];
            continue;
        };
        let digits = address.to_ascii_lowercase().replace([':', '-', '.'], "");
        let index = named.iter().position(|(known, _)| *known == digits).unwrap_or(named.len());
        if index == named.len() {
            named.push((digits, free_names.next()?));
        }
        cleaned.push_str(&named[index].1);
        rest = &rest[address.len()..];
    }
    (!named.is_empty()).then_some(cleaned)
}

fn address_at_start(text: &str) -> Option<&str> {
    PATTERNS.iter().find_map(|pattern| {
        let (start, after) = text.split_at_checked(pattern.len())?;
        let fits = |(byte, wanted): (u8, u8)| if wanted == b'x' { byte.is_ascii_hexdigit() } else { byte == wanted };
        // Twelve digits in a row may be a number, such as the decimals of a latitude, with or without an exponent.
        let is_number = start.parse::<f64>().is_ok();
        let is_whole_word = !after.starts_with(|next: char| next.is_ascii_alphanumeric());
        (start.bytes().zip(pattern.bytes()).all(fits) && is_whole_word && !is_number).then_some(start)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_address_gets_one_free_name_and_numbers_are_left_alone() {
        let table = "name,to\n00:1B:2f:aa:10:01,\ncpe-001b2faa1002,00-1b-2f-aa-10-01\nDevice 1,001b.2faa.1001";
        let expected = "name,to\ndevice 2,\ncpe-device 3,device 2\nDevice 1,device 2";
        assert_eq!(without_mac_addresses(table).unwrap(), expected);
        assert_eq!(without_mac_addresses("name,lat\nMühle,47.123456789012"), None);
    }
}
