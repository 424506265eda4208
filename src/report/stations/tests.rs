use super::*;

use crate::report::tests::completed;
use crate::testing::scenario;

const SECTOR: &str =
    "phy=11a&stations=name,x,y,to,up,hidden%0Amast,0km,0km,,,%0Aa,1km,0km,mast,max,%0Ab,0km,2km,mast,1,a";

fn shown(link: &str) -> Arc<Stations> {
    completed(&format!("{link}&view=stations&cycles=2000")).unwrap().stations.unwrap()
}

#[test]
fn each_row_has_its_flows_and_the_airtime_adds_up() {
    let sector = shown(SECTOR);
    assert_eq!(sector.stations.iter().map(|station| station.flows.len()).collect::<Vec<_>>(), [0, 1, 1]);
    assert_eq!(sector.hidden_pairs, [(1, 2)]);
    assert_eq!(shown("phy=11a&nodes=3&hidden=yes").hidden_pairs, [(1, 2), (1, 3), (2, 3)]);
    let busy = shown("phy=11a&layout=link&busy=0.3");
    assert!(busy.airtime.iter().any(|part| part.label == "Other networks" && (0.2..0.35).contains(&part.share)));
    for Stations { airtime, .. } in [&*sector, &*busy, &*shown("phy=11a&layout=link&distance=10km")] {
        assert!((airtime.iter().map(|part| part.share).sum::<f64>() - 1.0).abs() < 1e-9 && airtime[0].share > 0.0);
    }
}

#[test]
fn a_move_keeps_the_others_where_they_are_drawn() {
    let nodes = scenario("phy=11a&nodes=4&distance=3km");
    let moved = scenario(&nodes.with_station_at(2, Place { x: 0.0, y: 9e3 }).unwrap().link());
    let (before, after) = (nodes.drawn_places(), moved.drawn_places());
    assert_eq!((moved.metres(), &before[3..], &before[..2]), (9e3, &after[3..], &after[..2]));
    assert!(moved.warnings().is_empty());
}

#[test]
fn new_stations_get_places_and_names_of_their_own_and_can_be_removed_again() {
    let sector = scenario(SECTOR);
    let grown =
        sector.with_new_station(Some(1)).unwrap().with_new_station(Some(1)).unwrap().with_new_station(None).unwrap();
    let names: Vec<&str> = grown.network.stations.iter().map(|station| &*station.name).collect();
    assert_eq!(names, ["mast", "a", "b", "a 2", "a 3", "station 5"]);
    let places = grown.drawn_places();
    assert!((0..6).all(|one| (0..one).all(|other| places[one] != places[other])));
    let shrunk = [5, 4, 3].into_iter().fold(grown, |grown, station| grown.without_station(station).unwrap());
    assert_eq!(shrunk.network, sector.network);
}
