//! Changing the metadata in place, in one transaction. Other rows and other tables stay as they are.

use std::{io, path::Path};

use rusqlite::{Connection, OpenFlags, OptionalExtension, TransactionBehavior};
use serde_json::{Map, Value};

use super::rows;
use crate::{Error, Metadata, TextEncoding, decode_text, foreign};

pub(crate) fn edit(
    path: &Path,
    encoding: Option<TextEncoding>,
    old: &Metadata,
    new: &Metadata,
) -> Result<(), Error> {
    let location = &path.into();
    let (before, mut after) = (foreign::export(old), foreign::export(new));
    // MBTiles requires a name. If the edit removes it, the file's name is used.
    if before.contains_key("name") {
        after.extend(rows::export(new, location).into_iter().filter(|(key, _)| key == "name"));
    }
    apply(path, encoding, foreign::changes(&before, &after))
        .map_err(|error| Error::cannot("edit", location, io::Error::other(error.to_string())))
}

fn apply(
    path: &Path,
    encoding: Option<TextEncoding>,
    changes: Vec<(String, Option<Value>)>,
) -> Result<(), Box<dyn std::error::Error>> {
    let mut database = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    let edit = database.transaction_with_behavior(TransactionBehavior::Immediate)?;
    edit.execute_batch("CREATE TABLE IF NOT EXISTS metadata (name TEXT, value TEXT)")?;
    let value_of = |name: &str| {
        // A cast to BLOB would give the text in the database's own encoding, which may be UTF-16.
        let query = "SELECT CAST(value AS TEXT) FROM metadata WHERE name = ? AND value NOTNULL";
        edit.query_row(query, [name], |row| Ok(row.get_ref(0)?.as_bytes()?.to_vec())).optional()
    };
    let delete = |name: &str| edit.execute("DELETE FROM metadata WHERE name = ?", [name]);
    let insert = |name: &str, value: &str| {
        edit.execute("INSERT INTO metadata (name, value) VALUES (?, ?)", [name, value])
    };

    let stored = value_of("json")?;
    let text = stored.as_deref().map(|bytes| decode_text(bytes, encoding)).transpose()?;
    let parsed = text.map(|text| Metadata::from_json(text.as_bytes()));
    let old_json = parsed.iter().flatten().next().map_or_else(Map::new, |it| it.as_map().clone());
    let mut json = old_json.clone();
    for (key, _) in &changes {
        let name = foreign::stored_name(key, |name| {
            json.contains_key(name) || matches!(value_of(name), Ok(Some(_)))
        });
        json.remove(name);
        delete(name)?;
    }

    let (rows, nested) =
        rows::split(changes.into_iter().filter_map(|(key, value)| Some((key, value?))));
    json.extend(nested);
    rows.iter().try_for_each(|(name, value)| insert(name, value).map(drop))?;
    if json != old_json {
        // A row `json` that is no JSON object is kept, under the name that it is shown by.
        if parsed.is_some_and(|it| it.is_err()) {
            edit.execute("UPDATE metadata SET name = 'mbtiles_json' WHERE name = 'json'", [])?;
        }
        delete("json")?;
        insert("json", &Value::Object(json).to_string())?;
    }
    Ok(edit.commit()?)
}
