//! Finds each station's label a side on which it covers nothing. Lengths are shares of the plan's width.

/// Half the width and height of a usual label, on a plan of the usual size.
const HALF_LABEL: [f64; 2] = [0.075, 0.036];
const HALF_MARK: f64 = 0.02;
/// With more stations, a label shows only on the one pointed at or chosen.
pub const MOST_LABELS: usize = 12;

/// Across and down, each -1, 0 or 1.
pub type Side = [f64; 2];
const SIDES: [Side; 8] = [[0., 1.], [0., -1.], [1., 0.], [-1., 0.], [1., 1.], [-1., 1.], [1., -1.], [-1., -1.]];

/// For each of `points`, the free side that faces most away from its peer, if any is free. Hubs choose last.
pub fn label_sides(points: &[[f64; 2]], peers: &[Option<usize>]) -> Vec<Option<Side>> {
    let mut sides = vec![None; points.len()];
    if points.len() > MOST_LABELS {
        return sides;
    }
    let mut taken: Vec<([f64; 2], [f64; 2])> = points.iter().map(|&point| (point, [HALF_MARK; 2])).collect();
    let (clients, hubs): (Vec<usize>, Vec<usize>) = (0..points.len()).partition(|&station| peers[station].is_some());
    for station in clients.into_iter().chain(hubs) {
        let point = points[station];
        let centre = |side: Side| [0, 1].map(|part| point[part] + side[part] * (HALF_LABEL[part] + 1.2 * HALF_MARK));
        let is_free = |side: &Side| {
            let centre = centre(*side);
            let is_inside = |part: usize| (centre[part] - 0.5).abs() + HALF_LABEL[part] <= 0.5;
            let is_clear = |(other, half): &([f64; 2], [f64; 2])| {
                (0..2).any(|part| (centre[part] - other[part]).abs() >= HALF_LABEL[part] + half[part])
            };
            (0..2).all(is_inside) && taken.iter().all(is_clear)
        };
        let peer = peers[station].or_else(|| peers.iter().position(|&peer| peer == Some(station)));
        let away = peer.map_or([0.0; 2], |peer| [0, 1].map(|part| point[part] - points[peer][part]));
        let facing = |side: &Side| (side[0] * away[0] + side[1] * away[1]) / side[0].hypot(side[1]);
        sides[station] = SIDES.into_iter().filter(is_free).max_by(|one, other| facing(one).total_cmp(&facing(other)));
        taken.extend(sides[station].map(|side| (centre(side), HALF_LABEL)));
    }
    sides
}
