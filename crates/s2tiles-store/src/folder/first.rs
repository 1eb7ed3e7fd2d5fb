//! Which of the files in a folder are its tiles, going by the first one.

use super::{name::TileName, tree::Tree};
use crate::{Error, source::Stop};

/// What the first tile's name suggests about all of them.
pub(super) struct FirstTile {
    /// Tiles with another label are strays.
    pub(super) label: String,
    pub(super) extension: String,
    /// What follows the number, as it is spelled.
    pub(super) ending: String,
    /// Whether its folders are plain numbers, and not such as `03`.
    pub(super) has_plain_folders: bool,
}

/// The first tile without a label. If all have one, it is the first with `@2x`, or else the very first.
pub(super) fn first_tile(tree: &Tree, warnings: &mut Vec<String>) -> Result<FirstTile, Error> {
    let mut candidates = Vec::<FirstTile>::new();
    let ending = tree.walk(&|_| true, &mut |path, tile| {
        let Some((numbers, TileName { label, extension, .. })) = tile else { return Ok(()) };
        if candidates.iter().all(|known| known.label != label)
            && (candidates.len() < 8 || label.is_empty())
        {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let ending = name[name.find(['.', '@']).unwrap_or(name.len())..].into();
            let plain = numbers[..numbers.len() - 1]
                .iter()
                .fold(tree.root.clone(), |path, it| path.join(it.to_string()));
            candidates.push(FirstTile {
                label,
                extension,
                ending,
                has_plain_folders: path.parent() == Some(&plain),
            });
        }
        if candidates.last().is_some_and(|it| it.label.is_empty()) {
            Err(Stop::Visitor)
        } else {
            Ok(())
        }
    });
    ending.or_else(|stop| stop.into_result(&(&tree.root).into()))?;
    candidates.sort_by_key(|it| (!it.label.is_empty(), it.label != "@2x"));
    if let [first, second, ..] = &candidates[..]
        && !first.label.is_empty()
    {
        warnings.push(format!(
            "it has several tilesets: those that end in {} are read, and not those in {}",
            first.ending, second.ending
        ));
    }
    candidates.into_iter().next().ok_or_else(|| {
        Error::invalid(&tree.root, "it has no tiles, which are files such as 3/2/4.png")
    })
}
