use super::*;

#[test]
fn the_viewport_stays_put_until_a_station_nears_its_edge() {
    let at = |x| [Place::default(), Place { x, y: 0.0 }];
    let first = Viewport::fit(&at(10e3), None);
    assert_eq!(Viewport::fit(&at(6e3), Some(first)), first);
    let edge = first.moved(at(10e3)[1], [5.0, 0.0]);
    assert!(first.shares(edge)[0] < 1.0 && Viewport::fit(&at(edge.x), Some(first)).metres > first.metres);
}

#[test]
fn labels_face_away_from_the_hub_and_give_way_when_there_is_no_room() {
    let sides = label_sides(&[[0.5, 0.5], [0.7, 0.5], [0.5, 0.3]], &[None, Some(0), Some(0)]);
    assert_eq!(sides[1..], [Some([1.0, 0.0]), Some([0.0, -1.0])]);
    assert!(label_sides(&[[0.5, 0.5]; 10], &[None; 10]).contains(&None));
}
