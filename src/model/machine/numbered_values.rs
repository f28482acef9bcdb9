//! Values numbered in the order they are met, in as little memory as that can take.
//!
//! A large machine meets millions of states, so this is where a run's memory goes.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub(super) struct NumberedValues<T> {
    values: RefCell<Vec<T>>,
    index: RefCell<HashTable<Slot>>,
}

/// Keeping the hash lets the index grow, and most look-ups fail, without touching a value.
#[derive(Clone, Copy)]
struct Slot {
    number: u32,
    hash: u32,
}

/// The table takes the low bits for a place and the high ones for a tag.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn hash_of(value: &impl Hash) -> u32 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ hash >> 32) as u32
}

impl<T> Default for NumberedValues<T> {
    fn default() -> Self {
        NumberedValues { values: Vec::new().into(), index: HashTable::with_capacity(400).into() }
    }
}

impl<T: Copy + Eq + Hash> NumberedValues<T> {
    /// The number of `value`, which gets the next one if it is new.
    #[inline(always)]
    pub fn number(&self, value: T) -> u32 {
        let (mut values, mut index) = (self.values.borrow_mut(), self.index.borrow_mut());
        let hash = hash_of(&value);
        let is_it = |slot: &Slot| slot.hash == hash && values[slot.number as usize] == value;
        if let Some(slot) = index.find(spread(hash), is_it) {
            return slot.number;
        }
        let number = values.len() as u32;
        reserve_gently(&mut values, number as usize + 1);
        values.push(value);
        index.insert_unique(spread(hash), Slot { number, hash }, |slot| spread(slot.hash));
        number
    }

    /// Whether `value` has this `number`.
    #[inline(always)]
    pub fn is(&self, number: u32, value: &T) -> bool {
        self.values.borrow().get(number as usize) == Some(value)
    }

    #[inline(always)]
    pub fn value(&self, number: u32) -> T {
        self.values.borrow()[number as usize]
    }

    pub fn len(&self) -> usize {
        self.values.borrow().len()
    }

    /// Calls `visit` on each value from number `first` on.
    pub fn visit_from(&self, first: usize, visit: impl FnMut(T)) {
        self.values.borrow().iter().skip(first).copied().for_each(visit);
    }

    /// The bytes in use.
    pub fn memory(&self) -> usize {
        self.values.borrow().capacity() * size_of::<T>() + self.index.borrow().allocation_size()
    }
}

/// Makes room for `length` items. A large list grows by a sixteenth, where doubling could waste half of the memory.
pub(super) fn reserve_gently<T>(list: &mut Vec<T>, length: usize) {
    const LARGE: usize = 1 << 18;
    if length > list.capacity() {
        let spare = if length < LARGE { length.max(64) } else { length / 16 };
        list.reserve_exact(length + spare - list.len());
    }
}
