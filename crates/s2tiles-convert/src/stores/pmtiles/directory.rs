//! A directory is its number of entries and then four columns, all in variable-length integers.

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) id: u64,
    /// How many tiles in a row have these bytes. With none, the bytes are a leaf.
    pub(super) run: u64,
    pub(super) length: u64,
    pub(super) offset: u64,
}

pub(super) fn encode(entries: &[Entry]) -> Vec<u8> {
    let after = || [None].into_iter().chain(entries.iter().map(Some)).zip(entries);
    let ids = after().map(|(before, it)| it.id - before.map_or(0, |it| it.id));
    // Zero says that the bytes follow those of the entry before.
    let offsets = after().map(|(before, it)| {
        if before.is_some_and(|b| b.offset + b.length == it.offset) { 0 } else { it.offset + 1 }
    });
    let (runs, lengths) = (entries.iter().map(|it| it.run), entries.iter().map(|it| it.length));

    let mut bytes = Vec::new();
    for mut number in
        [entries.len() as u64].into_iter().chain(ids).chain(runs).chain(lengths).chain(offsets)
    {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

pub(super) fn decode(bytes: &[u8]) -> Option<Vec<Entry>> {
    let mut numbers = bytes.split_inclusive(|&byte| byte < 0x80).map(|digits| {
        let number =
            digits.iter().rfold(0, |number, digit| (number << 7) | u64::from(digit & 0x7f));
        (digits.len() <= 10 && digits.last() < Some(&0x80)).then_some(number)
    });
    let mut next = || numbers.next().flatten();
    let mut entries =
        vec![Entry::default(); next().filter(|&count| count <= bytes.len() as u64 / 4)? as usize];
    let (mut id, mut end) = (0_u64, None);
    for entry in &mut entries {
        id = id.checked_add(next()?)?;
        entry.id = id;
    }
    entries.iter_mut().try_for_each(|entry| next().map(|run| entry.run = run))?;
    entries.iter_mut().try_for_each(|entry| next().map(|length| entry.length = length))?;
    for entry in &mut entries {
        entry.offset = next()?.checked_sub(1).or(end)?;
        end = Some(entry.offset.checked_add(entry.length)?);
    }
    Some(entries)
}
