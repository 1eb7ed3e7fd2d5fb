//! A second writer of vector tiles, as plain as can be.

/// A feature: its ID, its type, its geometry's numbers, and each property's key and value message.
pub type PlainFeature<'a> = (u64, u64, &'a [u32], &'a [(&'a str, &'a [u8])]);

fn varint(number: u64) -> Vec<u8> {
    if number < 128 {
        vec![number as u8]
    } else {
        [vec![number as u8 | 128], varint(number >> 7)].concat()
    }
}

fn number(field: u64, value: u64) -> Vec<u8> {
    [varint(8 * field), varint(value)].concat()
}

fn bytes(field: u64, body: &[u8]) -> Vec<u8> {
    [varint(8 * field + 2), varint(body.len() as u64), body.into()].concat()
}

/// Returns a tile of one layer. Such tiles put end to end are a tile of several.
pub fn vector_layer(name: &str, extent: u32, features: &[PlainFeature<'_>]) -> Vec<u8> {
    let (mut body, mut count) =
        ([number(15, 2), bytes(1, name.as_bytes()), number(5, extent.into())].concat(), 0);
    for &(id, kind, geometry, properties) in features {
        let mut tags = Vec::new();
        for (key, value) in properties {
            body.extend([bytes(3, key.as_bytes()), bytes(4, value)].concat());
            tags.extend(varint(count).repeat(2));
            count += 1;
        }
        let geometry = Vec::from_iter(geometry.iter().flat_map(|&it| varint(it.into())));
        body.extend(bytes(
            2,
            &[number(1, id), bytes(2, &tags), number(3, kind), bytes(4, &geometry)].concat(),
        ));
    }
    bytes(3, &body)
}
