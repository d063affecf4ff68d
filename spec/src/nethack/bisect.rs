//! Finding the last state that is good, when all after some state are bad.

/// The last of `states` that `is_good` accepts, or `None` if it refuses even the first.
///
/// The last state is tried first, since most logs need to lose no state at all. It takes one try
/// for each doubling of the number of states.
///
/// ```
/// use savespec_formats::nethack::last_good_state;
///
/// assert_eq!(last_good_state(61, |state| Ok::<_, ()>(state < 55)), Ok(Some(54)));
/// ```
///
/// # Errors
/// The first error of `is_good`.
pub fn last_good_state<E>(
    states: u64,
    mut is_good: impl FnMut(u64) -> Result<bool, E>,
) -> Result<Option<u64>, E> {
    let mut untried = 0..states;
    let mut next = states.saturating_sub(1);
    while !untried.is_empty() {
        if is_good(next)? {
            untried.start = next + 1;
        } else {
            untried.end = next;
        }
        next = untried.start.midpoint(untried.end);
    }
    Ok(untried.start.checked_sub(1))
}
