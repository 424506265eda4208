//! Moving a station by mouse, finger or keyboard. Its mark follows at once, and the link as fast as figures come.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::Board;
use crate::web::reactive::{Derived, effect, memo};

use crate::network::Place;
use crate::screen::Edit;
use crate::screen::stations::Viewport;
use crate::web::browser;

/// A shorter drag, in pixels, only chooses the station.
const LEAST_DRAG: f64 = 4.0;
/// An arrow key's step as a share of the plan, and with Shift.
const KEY_STEPS: [f64; 2] = [0.02, 0.1];
/// Their text changes with the figures, which would move the plan under the pointer.
const ABOVE_THE_PLAN: [&str; 2] = ["sentence", "remarks"];

#[derive(Clone, Copy)]
struct Grip {
    station: usize,
    place: Place,
    pointer: [f64; 2],
    plan_pixels: f64,
}

#[derive(Clone, Copy)]
pub struct Drag {
    board: Board,
    grip: RwSignal<Option<Grip>>,
    /// Where a station is drawn while the figures catch up with it.
    moving: RwSignal<Option<(usize, Place)>>,
    pub viewport: Derived<Viewport>,
    /// The part of the ground that the user has zoomed in on.
    pub close_up: RwSignal<Option<Viewport>>,
}

fn pointer(event: &PointerEvent) -> [f64; 2] {
    [event.client_x().into(), event.client_y().into()]
}

impl Drag {
    pub fn new(board: Board) -> Drag {
        let (grip, moving) = (RwSignal::new(None), RwSignal::new(None));
        let whole = memo(move |last: Option<&Viewport>| {
            let places: Vec<Place> =
                board.figures.with(|figures| figures.stations.iter().map(|station| station.place).collect());
            let is_held = grip.with(Option::is_some) || moving.with(Option::is_some);
            last.copied().filter(|_| is_held).unwrap_or_else(|| Viewport::fit(&places, last.copied()))
        });
        let close_up = RwSignal::new(None);
        let viewport = memo(move |_| close_up.get().unwrap_or(whole.get()));
        let drag = Drag { board, grip, moving, viewport, close_up };
        let mut sent = None;
        effect(move || sent = drag.keep_up(sent));
        on_cleanup(|| ABOVE_THE_PLAN.into_iter().for_each(|id| browser::hold_height(id, false)));
        drag
    }

    /// Sends the latest place to the link once the one `sent` before has its figures, and returns the last sent.
    fn keep_up(self, sent: Option<(usize, Place)>) -> Option<(usize, Place)> {
        let (state, (station, place)) = (self.board.state, self.moving.get()?);
        if !state.is_up_to_date() {
            return sent;
        }
        if sent != Some((station, place)) {
            state.send(Edit::MoveStation { station, place });
            return Some((station, place));
        }
        if self.grip.with(Option::is_none) {
            self.moving.set(None);
            return None;
        }
        Some((station, place))
    }

    pub fn place(self, station: usize) -> Place {
        let moved = self.moving.get().filter(|(moving, _)| *moving == station).map(|(_, place)| place);
        let standing = || self.board.figures.with(|figures| figures.stations.get(station).map(|station| station.place));
        moved.or_else(standing).unwrap_or_default()
    }

    /// Zooms in on the chosen station, or else on the first, which is usually the hub.
    pub fn zoom_in(self) {
        self.close_up.set(Some(self.viewport.get().closer_to(self.place(self.board.selected.get().unwrap_or(0)))));
    }

    /// The keyboard can reach a station that a close-up leaves out, and the plan then shows all again.
    pub fn focus(self, station: usize) {
        self.board.selected.set(Some(station));
        if !self.viewport.get().shares(self.place(station)).iter().all(|share| (0.0..=1.0).contains(share)) {
            self.close_up.set(None);
        }
    }

    pub fn press(self, station: usize, event: &PointerEvent) {
        self.board.selected.set(Some(station));
        let Some(plan) = browser::element("ground").filter(|_| event.button() == 0 && !self.board.is_locked.get())
        else {
            return;
        };
        let _ = event_target::<Element>(event).set_pointer_capture(event.pointer_id());
        let plan_pixels = plan.get_bounding_client_rect().width();
        self.grip.set(Some(Grip { station, place: self.place(station), pointer: pointer(event), plan_pixels }));
        for id in ABOVE_THE_PLAN {
            browser::hold_height(id, true);
        }
    }

    pub fn pull(self, event: &PointerEvent) {
        let Some(grip) = self.grip.get() else { return };
        let [across, down] = [0, 1].map(|part| pointer(event)[part] - grip.pointer[part]);
        if across.hypot(down) >= LEAST_DRAG || self.moving.with(Option::is_some) {
            let place = self.viewport.get().moved(grip.place, [across, down].map(|pixels| pixels / grip.plan_pixels));
            self.moving.set(Some((grip.station, place)));
        }
    }

    pub fn release(self) {
        self.grip.set(None);
        for id in ABOVE_THE_PLAN {
            browser::hold_height(id, false);
        }
    }

    pub fn key(self, station: usize, event: &KeyboardEvent) {
        let step = KEY_STEPS[usize::from(event.shift_key())];
        let shares = match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() || self.board.is_locked.get() => return,
            "ArrowLeft" => [-step, 0.0],
            "ArrowRight" => [step, 0.0],
            "ArrowUp" => [0.0, -step],
            "ArrowDown" => [0.0, step],
            _ => return,
        };
        event.prevent_default();
        self.moving.set(Some((station, self.viewport.get().moved(self.place(station), shares))));
    }
}
