//! A timing wheel of the nodes whose backoff is frozen. Their counters all fall together, so each node is stored once,
//! under the slot in which its counter will reach zero, and counting down only moves the wheel's clock.

const NO_NODE: u16 = u16::MAX;

pub struct Wheel {
    /// The slots counted so far, wrapping.
    clock: u32,
    mask: u32,
    /// One bit for each slot that has a node.
    occupied: Vec<u64>,
    /// The nodes of a slot form a linked list.
    first: Vec<u16>,
    next: Vec<u16>,
}

impl Wheel {
    pub fn new(nodes: usize, largest_counter: u32) -> Wheel {
        let slots = (largest_counter as usize + 128).next_power_of_two();
        Wheel {
            clock: 0,
            mask: slots as u32 - 1,
            occupied: vec![0; slots / 64],
            first: vec![NO_NODE; slots],
            next: vec![NO_NODE; nodes],
        }
    }

    #[inline]
    fn slot_of(&self, counter: u32) -> usize {
        (self.clock.wrapping_add(counter) & self.mask) as usize
    }

    #[inline]
    pub fn insert(&mut self, node: u16, counter: u32) {
        let slot = self.slot_of(counter);
        self.next[usize::from(node)] = std::mem::replace(&mut self.first[slot], node);
        self.occupied[slot / 64] |= 1 << (slot % 64);
    }

    /// The least counter from `from` to `to`, if there is one; otherwise some number above `to`.
    #[inline]
    pub fn least_counter(&self, mut from: u32, to: u32) -> u32 {
        loop {
            let slot = self.slot_of(from);
            let (word, bit) = (slot / 64, slot % 64);
            // The 64 slots from here on, which may straddle two words.
            let following = self.occupied[(word + 1) & (self.occupied.len() - 1)];
            let empty = ((self.occupied[word] >> bit) | (following << 1 << (63 - bit))).trailing_zeros();
            from += empty;
            if empty < 64 || from > to {
                return from;
            }
        }
    }

    /// Removes the nodes whose counter is `counter`, of which there must be one.
    #[inline]
    pub fn take(&mut self, counter: u32, mut visit: impl FnMut(u16)) {
        let mut node = self.empty_slot(counter);
        loop {
            visit(node);
            node = self.next[usize::from(node)];
            if node == NO_NODE {
                break;
            }
        }
    }

    /// Empties the slot of `counter`, and returns the first node of its list.
    #[inline]
    pub fn empty_slot(&mut self, counter: u32) -> u16 {
        let slot = self.slot_of(counter);
        self.occupied[slot / 64] &= !(1 << (slot % 64));
        std::mem::replace(&mut self.first[slot], NO_NODE)
    }

    /// Whether the node with the least counter, `counter`, would send alone: no other is within `vulnerable_slots` of
    /// it.
    #[inline]
    pub fn is_alone(&self, counter: u32, vulnerable_slots: u32) -> bool {
        let last = (counter + vulnerable_slots).min(self.mask);
        let shares_slot = self.next[usize::from(self.first[self.slot_of(counter)])] != NO_NODE;
        !shares_slot && (vulnerable_slots == 0 || self.least_counter(counter + 1, last) > last)
    }

    #[inline]
    pub fn count_down(&mut self, slots: u32) {
        self.clock = self.clock.wrapping_add(slots);
    }

    /// Every node with its counter.
    pub fn contents(&self) -> impl Iterator<Item = (u16, u32)> {
        (0..=self.mask).flat_map(move |counter| {
            let present = |node: u16| Some(node).filter(|&node| node != NO_NODE);
            let nodes = std::iter::successors(present(self.first[self.slot_of(counter)]), move |&node| {
                present(self.next[usize::from(node)])
            });
            nodes.map(move |node| (node, counter))
        })
    }
}
