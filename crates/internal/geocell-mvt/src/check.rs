//! Holding a tile to those rules of the specification that readers rely on.

use std::collections::HashSet;

use crate::{
    Error, Layer, Tile,
    feature::{Numbers, pairs, value_of},
    geometry::{
        CLOSE_PATH, CUT_SHORT, LINE_TO, LINES, MOVE_TO, POINTS, POLYGONS, trace, twice_the_area,
    },
};

/// Checks all of a tile, down to its geometries.
///
/// # Errors
///
/// At the first fault for which a reader could fail, miss a feature or misdraw one.
pub fn check(tile: &Tile<'_>) -> Result<(), Error> {
    let mut names = HashSet::new();
    let mut numbers = Numbers::default();
    for layer in tile.layers() {
        if !names.insert(layer.name()) {
            return Err(Error("two layers have the same name"));
        }
        check_layer(layer, &mut numbers)?;
    }
    Ok(())
}

fn check_layer(layer: &Layer<'_>, numbers: &mut Numbers) -> Result<(), Error> {
    if !(1..=2).contains(&layer.version) {
        return Err(Error("a layer's version is neither 1 nor 2"));
    }
    let parts = layer.parts()?;
    if parts.values.iter().any(|value| value.is_empty()) {
        return Err(Error("a value has no type"));
    }
    parts.values.iter().try_for_each(|value| value_of(value).map(drop))?;
    for feature in parts.features {
        numbers.read(feature)?;
        pairs(&numbers.tags, &parts.keys, &parts.values).try_for_each(|pair| pair.map(drop))?;
        match numbers.kind {
            // Version 1 says nothing of the order of commands, or of the way that rings run.
            POINTS..=POLYGONS if layer.version == 1 => trace(&numbers.commands, |_, _, _| Ok(()))?,
            POINTS..=POLYGONS => check_geometry(numbers.kind, &numbers.commands)?,
            _ => {}
        }
    }
    Ok(())
}

fn check_geometry(kind: u64, commands: &[u32]) -> Result<(), Error> {
    let mut rest = commands;
    take_part(&mut rest, kind)?;
    if kind == POLYGONS {
        check_outer_ring(&commands[..commands.len() - rest.len()])?;
    }
    while !rest.is_empty() {
        take_part(&mut rest, kind)?;
    }
    Ok(())
}

/// Passes over some points, a line or a ring, each with the commands that section 4.3.4 gives it.
fn take_part(rest: &mut &[u32], kind: u64) -> Result<(), Error> {
    if kind == POINTS {
        return take(rest, MOVE_TO, |count| count > 0);
    }
    take(rest, MOVE_TO, |count| count == 1)?;
    if kind == LINES {
        return take(rest, LINE_TO, |count| count > 0);
    }
    take(rest, LINE_TO, |count| count > 1)?;
    take(rest, CLOSE_PATH, |count| count == 1)
}

/// Passes over a `command` and its steps.
fn take(rest: &mut &[u32], command: u32, allows: impl Fn(u32) -> bool) -> Result<(), Error> {
    let head = *rest.split_off_first().ok_or(CUT_SHORT)?;
    let count = head >> 3;
    if head & 7 != command || !allows(count) {
        return Err(Error("a geometry's commands are not those of its type"));
    }
    let len = if command == CLOSE_PATH { 0 } else { 2 * count as usize };
    rest.split_off(..len).map(drop).ok_or(CUT_SHORT)
}

fn check_outer_ring(commands: &[u32]) -> Result<(), Error> {
    let mut ring = Vec::with_capacity(commands.len() / 2);
    trace(commands, |_, _, point| {
        ring.push(point);
        Ok(())
    })?;
    if twice_the_area(&ring) < 0 { Err(Error("a polygon starts with a hole")) } else { Ok(()) }
}
