//! An edit never undoes what another writer has done meanwhile.

use std::path::Path;

use s2tiles_store::{Error, Metadata, OpenOptions, Store, WriteError, edit_metadata};

use crate::{all_tiles, labelled, write};

/// Sets a key, and has `meanwhile` happen between the edit's read and its write.
fn edit(path: &Path, key: &str, meanwhile: impl FnOnce()) -> Result<(), Error> {
    edit_metadata(path, &OpenOptions::new(), |metadata| {
        meanwhile();
        metadata.insert(key, "set");
    })
}

#[test]
fn the_later_of_two_writers_fails_where_it_would_undo_the_other() {
    let folder = tempfile::tempdir().unwrap();
    let is_changed = |result| matches!(result, Err(Error::Write(cause)) if matches!(*cause, WriteError::Changed(_)));
    for (name, address) in [("a.s2tiles", "1/0/"), ("a.pmtiles", "1/0/"), ("a.s2pmtiles", "3/1/0/")]
    {
        let path = &folder.path().join(name);
        let [old, new] = [0, 1].map(|row| labelled([format!("{address}{row}")]));
        write(path, &old, &Metadata::new());

        assert!(is_changed(edit(path, "ours", || edit(path, "theirs", || ()).unwrap())), "{name}");
        assert!(Store::open(path).unwrap().metadata().get("theirs").is_some());
        assert!(is_changed(edit(path, "ours", || write(path, &new, &Metadata::new()))), "{name}");
        assert_eq!(all_tiles(&Store::open(path).unwrap()), new);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[cfg(feature = "sqlite")]
#[test]
fn in_a_database_both_changes_land() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("a.mbtiles");
    let [old, new] = ["1/0/0", "1/0/1"].map(|address| labelled([address.into()]));
    let has = |key| Store::open(path).unwrap().metadata().get(key).is_some();
    write(path, &old, &Metadata::new());

    edit(path, "ours", || edit(path, "theirs", || ()).unwrap()).unwrap();
    assert!(has("ours") && has("theirs"));
    edit(path, "later", || write(path, &new, &Metadata::new())).unwrap();
    assert!(has("later") && !has("ours"));
    assert_eq!(all_tiles(&Store::open(path).unwrap()), new);
}

/// An edit's journal would be applied to a database that took the old one's place meanwhile.
#[cfg(all(feature = "sqlite", unix))]
#[test]
fn a_database_is_neither_edited_nor_replaced_out_of_turn() {
    use std::{fs, thread, time::Duration};

    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("a.mbtiles");
    write(path, &labelled(["1/0/0".into()]), &Metadata::new());
    let jobs: [&(dyn Fn() + Sync); 2] = [&|| edit(path, "ours", || ()).unwrap(), &|| {
        write(path, &labelled(["1/0/1".into()]), &Metadata::new());
    }];
    for job in jobs {
        let before = fs::read(path).unwrap();
        let turn = fs::File::open(&folder).unwrap();
        turn.lock().unwrap();
        thread::scope(|scope| {
            scope.spawn(job);
            thread::sleep(Duration::from_millis(300));
            assert!(fs::read(path).unwrap() == before);
            drop(turn);
        });
        assert!(fs::read(path).unwrap() != before);
    }
}
