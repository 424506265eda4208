use super::tests::{backoff_advice, slot_advice};
use crate::study::Recipe;

fn text(recipes: &[Recipe]) -> String {
    recipes.iter().map(|recipe| format!("{}\n{}\n{}\n", recipe.title, recipe.note, recipe.lines.join("\n"))).collect()
}

/// The drivers or programs that are given lines to paste.
fn advised(recipes: &[Recipe]) -> String {
    recipes.iter().filter(|recipe| !recipe.lines.is_empty()).map(|recipe| format!("{}\n", recipe.title)).collect()
}

fn slot_recipes(keys: &str) -> Vec<Recipe> {
    slot_advice(&format!("layout=link&max-m=3&{keys}")).recipes()
}

#[test]
fn advice_names_only_drivers_that_have_the_phy() {
    let halow = text(&slot_recipes("phy=11ah&distance=12km&payload=200"));
    assert!(halow.contains("morse_cli -i wlan0 set ack_timeout_adjust 81"), "{halow}");
    assert!(!halow.contains("set distance") && !halow.contains("uci") && !halow.contains("ath"), "{halow}");
    let wifi6 = text(&slot_recipes("phy=11ax&distance=3km"));
    assert!(wifi6.starts_with("mt7915, mt792x, mt7996\n") && !wifi6.contains("ath"), "{wifi6}");
    assert!(wifi6.contains("to spare; advice keeps at least 3 µs") && wifi6.contains("Inferred, not documented"));
}

#[test]
fn no_distance_is_advised_past_a_drivers_register() {
    let recipes = slot_advice("layout=link&phy=11n&width=40&distance=40km&min-slot=100").recipes();
    assert_eq!(advised(&recipes), "mt7915, mt7615, mt792x, mt7996\n");
    let why = &recipes.last().unwrap().note;
    assert!(why.contains("ath9k does not reach past 24.9 km") && why.contains("on PCI wraps past 35.2 km"), "{why}");
    for settable in ["yes", "no"] {
        let named = slot_advice(&format!("layout=link&driver=ath9k&width=40&distance=40km&settable={settable}"));
        assert!(advised(&named.recipes()).is_empty() && named.sentence().unwrap().contains("No setting of ath9k"));
    }
}

#[test]
fn auto_is_offered_to_ath9k_alone() {
    let recipes = slot_recipes("phy=11a&distance=10km");
    let auto: Vec<_> = recipes.iter().filter(|recipe| recipe.lines.concat().contains("auto")).collect();
    assert!(matches!(auto[..], [only] if only.title == "ath9k with distance auto"));
    // OpenWrt's shell scripts pass it on, and its newer ones do not.
    let openwrt = text(&slot_recipes("phy=11a&distance=10km&system=openwrt&mode=mesh"));
    assert!(openwrt.contains("distance='auto'") && openwrt.contains("set distance auto"), "{openwrt}");
    assert!(!text(&slot_recipes("phy=11ac&distance=10km")).contains("auto"));
    assert_eq!(advised(&slot_recipes("driver=ath9k&distance=10km")), "ath9k\n");
}

#[test]
fn backoff_advice_keeps_to_what_the_driver_takes() {
    for driver in ["ath9k", "mt7915", "round-trip"] {
        let advice = backoff_advice(&format!("phy=11a&driver={driver}&nodes=60&model=bianchi&settable=yes&min-jain=0"));
        let mut tried = advice.ranking.candidates.iter().map(|candidate| &candidate.scenario.backoff);
        let attempts = if driver == "mt7915" { 15 } else { 7 };
        assert!(tried.clone().all(|backoff| backoff.windows.len() == attempts));
        assert_eq!(tried.any(|backoff| backoff.largest() > 1_024), driver == "mt7915");
        assert!(!text(&advice.recipes()).contains("retry"));
    }
}

#[test]
fn the_backoff_tuners_lines_set_the_distance_first_and_give_a_mesh_none() {
    let recipe = |keys| {
        backoff_advice(&format!("driver=ath9k&nodes=2&distance=9km&family=min-window&{keys}")).recipes().remove(0)
    };
    assert_eq!(recipe("system=linux").lines[1], "iw phy phy0 set distance 9000");
    let mesh = recipe("system=linux&mode=mesh");
    assert!(mesh.lines.is_empty() && mesh.note.contains("cannot set the contention windows in mesh"), "{mesh:?}");
}
