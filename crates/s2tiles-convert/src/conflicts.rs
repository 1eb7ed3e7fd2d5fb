//! Different tiles at one address. Sorting has kept one, and the others are its rivals.

use std::{
    iter,
    ops::ControlFlow,
    sync::atomic::{AtomicU64, Ordering},
};

use geocell_mvt::{Layer, Tile};
use s2tiles_io::{
    Compression, DEFAULT_TILE_LIMIT, SortedTiles, TileAddress, WriteError, compress, decompress,
};
use s2tiles_store::Store;

use crate::{Error, memo::Memo, pipeline::Job};

type Feed<'a> = &'a mut dyn FnMut(TileAddress, &[u8]) -> ControlFlow<()>;

/// Sends each address with the stored bytes of its tile and then of its rivals, each after its length.
fn send_groups(tiles: &SortedTiles, only_rivals: bool, send: Feed<'_>) -> Result<(), Error> {
    let (mut rivals, mut stored, mut group) = (tiles.rivals().peekable(), Vec::new(), Vec::new());
    for kept in tiles.iter() {
        let kept @ (address, _) = kept?;
        // An error is taken too, and so ends the work.
        let is_here =
            |rival: &Result<(TileAddress, _), _>| !matches!(rival, Ok(it) if it.0 != address);
        if only_rivals && !rivals.peek().is_some_and(is_here) {
            continue;
        }
        group.clear();
        for member in iter::once(Ok(kept)).chain(iter::from_fn(|| rivals.next_if(is_here))) {
            let (_, content) = member?;
            tiles.read(content, &mut stored)?;
            group.extend((stored.len() as u32).to_le_bytes());
            group.extend_from_slice(&stored);
        }
        if send(address, &group).is_break() {
            break;
        }
    }
    Ok(())
}

fn members(mut group: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let (len, rest) = group.split_first_chunk()?;
        let member;
        (member, group) = rest.split_at(u32::from_le_bytes(*len) as usize);
        Some(member)
    })
}

fn plain_members(compression: Compression, group: &[u8]) -> Result<Vec<Vec<u8>>, WriteError> {
    members(group)
        .map(|stored| Ok(decompress(compression, stored, DEFAULT_TILE_LIMIT)?.into()))
        .collect()
}

/// Counts the rivals that do not decompress as the tile that was kept does.
pub(crate) fn count_lost(tiles: &SortedTiles) -> Result<u64, Error> {
    if tiles.rivals().next().is_none() {
        return Ok(0);
    }
    let lost = AtomicU64::new(0);
    let step = |_, group: &[u8], _: &mut Vec<u8>| {
        let plain = plain_members(tiles.compression(), group)?;
        let others = plain.iter().filter(|&rival| *rival != plain[0]);
        lost.fetch_add(others.count() as u64, Ordering::Relaxed);
        Ok(false)
    };
    geocell_stream::run(1024, |send| send_groups(tiles, true, send), || step, |_, _| Ok(()))?;
    Ok(lost.into_inner())
}

/// Returns the tiles with each one joined to its rivals.
pub(crate) fn join(
    job: &mut Job<'_>,
    tiles: &SortedTiles,
    inputs: &[Store],
) -> Result<SortedTiles, Error> {
    let compression = tiles.compression();
    let skips = job.options.skip_invalid;
    let skipped = &AtomicU64::new(0);
    let new_step = || {
        let mut memo = Memo::default();
        move |address: TileAddress, group: &[u8], out: &mut Vec<u8>| {
            let append = |plain: &[Vec<u8>], out: &mut Vec<u8>| {
                let joined = joined(plain).map_err(|cause| damaged(inputs, address, cause))?;
                if !joined.is_empty() {
                    out.extend(&*compress(compression, &joined).map_err(WriteError::from)?);
                }
                Ok(())
            };
            if members(group).nth(1).is_none() {
                out.extend(members(group).flatten());
                return Ok(true);
            }
            match memo.append((address.zoom(), group), out, |out| {
                append(&plain_members(compression, group)?, out)
            }) {
                Err(Error::InvalidTile { .. }) if skips => {
                    let mut plain = plain_members(compression, group)?;
                    let unsound = plain.extract_if(.., |tile| !is_sound(tile));
                    skipped.fetch_add(unsound.count() as u64, Ordering::Relaxed);
                    append(&plain, out).map(|()| true)
                }
                other => other.map(|()| true),
            }
        }
    };
    let mut spool = job.spool(compression)?;
    (job.done, job.total) = (0, Some(tiles.len()));
    let read = |send: Feed<'_>| send_groups(tiles, false, send);
    geocell_stream::run(256, read, new_step, job.sink(&mut spool))?;
    job.report.invalid_tiles += skipped.load(Ordering::Relaxed);
    let mut last = None;
    for rival in tiles.rivals() {
        let (address, _) = rival?;
        job.report.joined_tiles += u64::from(last.replace(address) != Some(address));
    }
    job.sort(spool, || Error::input(inputs[0].location(), "it has no sound tiles"))
}

fn joined(plain: &[Vec<u8>]) -> Result<Vec<u8>, geocell_mvt::Error> {
    geocell_mvt::join(&plain.iter().map(|tile| Tile::parse(tile)).collect::<Result<Vec<_>, _>>()?)
}

fn is_sound(plain: &[u8]) -> bool {
    Tile::parse(plain)
        .is_ok_and(|tile| tile.layers().iter().map(Layer::features).all(|it| it.is_ok()))
}

/// The spool does not know which input a tile is from, so they are asked.
#[cold]
fn damaged(inputs: &[Store], address: TileAddress, cause: geocell_mvt::Error) -> Error {
    let is_at_fault =
        |input: &&Store| matches!(input.tile(address), Ok(Some(plain)) if !is_sound(&plain));
    let input = inputs.iter().find(is_at_fault).unwrap_or(&inputs[0]);
    Error::tile(input.location(), address, cause)
}
