//! Plain loops in the shapes that the compiler turns into quick code.

/// Sets each of `out` to whether the item at its place `passes`. The two are equally long. It works in rows of a fixed length,
/// so that the compiler packs the results of several registers of 4-byte items into one store.
#[inline(always)]
pub(crate) fn mark_in_rows<T: Copy>(items: &[T], out: &mut [bool], passes: impl Fn(T) -> bool) {
    const ROW: usize = 32;
    let ((rows, rest), (items, last)) = (out.as_chunks_mut::<ROW>(), items.as_chunks::<ROW>());
    for (row, items) in rows.iter_mut().zip(items) {
        let mut results = [false; ROW];
        (0..ROW).for_each(|place| results[place] = passes(items[place]));
        *row = results;
    }
    rest.iter_mut().zip(last).for_each(|(result, &item)| *result = passes(item));
}

/// Shows `store` each of `out` with the item at its place. The two are equally long. It goes eight at a time, because the
/// compiler does not unroll a loop of look-ups by itself.
#[inline(always)]
pub(crate) fn store_in_eights<T: Copy, U>(items: &[T], out: &mut [U], store: impl Fn(&mut U, T)) {
    let ((eights, rest), (out_eights, out_rest)) = (items.as_chunks::<8>(), out.as_chunks_mut::<8>());
    for (out, items) in out_eights.iter_mut().zip(eights) {
        out.iter_mut().zip(items).for_each(|(out, &item)| store(out, item));
    }
    out_rest.iter_mut().zip(rest).for_each(|(out, &item)| store(out, item));
}
