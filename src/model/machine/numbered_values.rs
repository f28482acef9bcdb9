//! A table that gives each distinct value a number, in the order in which the values first come.
//!
//! This is known as interning. A large machine reaches millions of states, and this table is where
//! a run's memory goes, so it is built to be small: each value is stored once, in a list, and the
//! hash index holds only eight bytes for it.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Distinct values with the numbers 0, 1, 2, … Values can be added through a shared reference,
/// since the methods of a [`Machine`](crate::Machine) take `&self`.
pub(super) struct NumberedValues<T> {
    /// The values, each at the index of its number.
    values: RefCell<Vec<T>>,
    /// A slot for each value, by which its number is found.
    index: RefCell<HashTable<Slot>>,
}

/// The entry of one value in the hash index. The slot keeps the value's hash, so that the index can
/// grow, and most failing look-ups can end, without touching any value.
#[derive(Clone, Copy)]
struct Slot {
    number: u32,
    hash: u32,
}

/// Widens a stored hash to the 64 bits that [`HashTable`] takes. The table picks a bucket by the
/// low bits and a tag by the high bits, so the hash is repeated in both halves.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The 32-bit hash of `value` that a [`Slot`] stores.
fn hash_of(value: &impl Hash) -> u32 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ hash >> 32) as u32
}

/// How many values the index has room for before it first grows. A small machine then needs no
/// rehashing.
const INITIAL_CAPACITY: usize = 400;

impl<T> Default for NumberedValues<T> {
    fn default() -> Self {
        let index = HashTable::with_capacity(INITIAL_CAPACITY);
        NumberedValues { values: RefCell::new(Vec::new()), index: RefCell::new(index) }
    }
}

impl<T: Copy + Eq + Hash> NumberedValues<T> {
    /// The number of `value`. A new value is added, and gets the next number.
    #[inline(always)]
    pub fn intern(&self, value: T) -> u32 {
        let mut values = self.values.borrow_mut();
        let mut index = self.index.borrow_mut();
        let hash = hash_of(&value);
        let known = index
            .find(spread(hash), |slot| slot.hash == hash && values[slot.number as usize] == value);
        if let Some(slot) = known {
            return slot.number;
        }

        let number = values.len() as u32;
        reserve_gently(&mut values, number as usize + 1);
        values.push(value);
        index.insert_unique(spread(hash), Slot { number, hash }, |slot| spread(slot.hash));
        number
    }

    /// Whether `number` is in use and stands for `value`. This test needs no hashing.
    #[inline(always)]
    pub fn is_number_of(&self, number: u32, value: &T) -> bool {
        self.values.borrow().get(number as usize) == Some(value)
    }

    /// The value with this `number`, which must be in use.
    #[inline(always)]
    pub fn value(&self, number: u32) -> T {
        self.values.borrow()[number as usize]
    }

    pub fn len(&self) -> usize {
        self.values.borrow().len()
    }

    /// Calls `visit` on each value from number `first` on.
    pub fn visit_from(&self, first: usize, mut visit: impl FnMut(T)) {
        for &value in self.values.borrow().iter().skip(first) {
            visit(value);
        }
    }

    /// The bytes that the list and the index have allocated.
    pub fn memory(&self) -> usize {
        self.values.borrow().capacity() * size_of::<T>() + self.index.borrow().allocation_size()
    }
}

/// Makes room in `list` for `length` items in all. A small list doubles, as a `Vec` does. A large
/// list grows by only a sixteenth, since doubling it could waste half of the memory.
pub(super) fn reserve_gently<T>(list: &mut Vec<T>, length: usize) {
    /// The length from which a list counts as large.
    const LARGE: usize = 1 << 18;
    /// The least room that a small list gets beyond `length`.
    const LEAST_SPARE: usize = 64;

    if length > list.capacity() {
        let spare = if length < LARGE { length.max(LEAST_SPARE) } else { length / 16 };
        list.reserve_exact(length + spare - list.len());
    }
}
