//! Nothing is deleted or replaced that the user cannot have meant.

use std::{os::unix::fs::MetadataExt, process::Stdio};

use test_support::Desk;

use crate::{attempt, desk};

/// Every path with its kind and any link's target, and every file's checksum.
fn inventory(desk: &Desk) -> Vec<u8> {
    attempt(desk, "find . -exec ls -dF {} + | sort; find . -type f -exec cksum {} + | sort")
        .unwrap()
}

fn png(width: u32, height: u32) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    image::GrayImage::new(width, height).write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

#[test]
fn only_a_tileset_gives_way_to_a_folder() {
    let folders: [&[&str]; _] = [
        &["01/a.jpg", "12/b.docx"],
        &["2024/12/24.jpg"],
        &["1/2/3.jpg"],
        &["12/01/02.jpg"],
        &["0/0/0.png", "0/0/notes.txt"],
        &["0/0/0.png", "0/0/0.psd"],
        &["0/0/0.png", "0/0/0.edited.png"],
        &["0/0/0.png", "1/0/0/0/0.png"],
        &["0/0/0.png", "0/.git/HEAD"],
        &["0/0/0.png", "1/metadata.json"],
        &["0/0/0.png", "metadata.json/mine"],
        &["0/0/0.bin"],
        &["0/0/0"],
        &["metadata.json"],
        &["12/25/1.jpg", "11/30/1.jpg"],
        &["12/25/1.jpg", "metadata.json"],
        &["5/1/2.json"],
        &["0/0/0.pbf", "12/25/1.jpg"],
    ];
    let desk = desk();
    for (index, names) in folders.iter().enumerate() {
        names.iter().for_each(|name| desk.write(&format!("case{index}/{name}"), "{}"));
    }
    desk.write("album/12/25/1.png", png(640, 480));
    desk.write("linked/0/0/0.png", "a tile");
    attempt(&desk, "ln -s ../case0 linked/1; ln -s case0 link").unwrap();

    let before = inventory(&desk);
    let names = (0..folders.len()).map(|index| format!("case{index}"));
    let lines = names.chain(["album", "linked", "link", "link/"].map(String::from));
    let lines = Vec::from_iter(lines.map(|name| format!("convert world.mbtiles {name} --force")));
    let transcript = desk.transcript(&Vec::from_iter(lines.iter().map(String::as_str)));
    // Systems differ in the reason that they give for a file with a slash after it.
    assert!(desk.error("convert world.mbtiles case0/01/a.jpg/ --force").contains("a.jpg"));
    assert!(inventory(&desk) == before);
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_tileset_or_an_empty_folder_gives_way() {
    let desk = desk();
    desk.ok("convert mixed.s2tiles ours");
    for name in ["images/9/0/0.png", "images/9/0/0@2x.png", "images/9/.DS_Store"] {
        desk.write(name, png(256, 256));
    }
    for name in ["vectors/12/25/1.pbf", "pyramid/0/0/0.json", "pyramid/1/1/0.json"] {
        desk.write(name, "old");
    }
    std::fs::create_dir(desk.path("empty")).unwrap();
    for name in ["ours", "images", "vectors", "pyramid", "empty"] {
        desk.ok(&format!("convert world.mbtiles {name} --force"));
        assert_eq!(desk.text(&format!("list {name}")).lines().count(), 268);
    }
}

#[test]
fn an_input_a_folder_and_a_log_are_never_written_over() {
    let desk = desk();
    desk.ok("convert world.mbtiles tiles");
    desk.write("folder.pmtiles/mine.txt", "mine");
    desk.write("old.mbtiles-wal", "rows that are nowhere else");
    attempt(
        &desk,
        "cp world.mbtiles old.mbtiles; ln world.mbtiles twin.mbtiles; ln -s tiles alias; ln -s folder.pmtiles/mine.txt link.pmtiles",
    )
    .unwrap();
    let before = inventory(&desk);
    let transcript = desk.transcript(&[
        "convert world.mbtiles folder.pmtiles --force",
        "convert world.mbtiles twin.mbtiles --force",
        "convert world.mbtiles old.mbtiles --force",
        "convert world.mbtiles link.pmtiles --force",
        "convert tiles alias --force",
        "convert tiles tiles/3 --force",
    ]);
    assert!(inventory(&desk) == before);
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_replaced_file_keeps_its_owner_and_permissions() {
    let desk = desk();
    // Only the superuser can give the file away first.
    attempt(&desk, "chmod 640 mixed.s2tiles; chown 65534:65534 mixed.s2tiles || true").unwrap();
    let rights =
        || desk.path("mixed.s2tiles").metadata().map(|it| [it.uid(), it.gid(), it.mode()]).unwrap();
    let before = rights();
    desk.ok("edit mixed.s2tiles --set name=New");
    assert_eq!(rights(), before);
}

#[test]
fn what_is_read_only_stays() {
    let desk = crate::every_format();
    let names = "world.s2tiles world.pmtiles face.s2pmtiles world.mbtiles world";
    attempt(&desk, &format!("cp world.mbtiles in.mbtiles; chmod a-w {names}")).unwrap();
    let before = inventory(&desk);
    for name in names.split(' ') {
        assert!(desk.error(&format!("convert in.mbtiles {name} --force")).contains("read-only"));
        if name != "world" {
            assert!(desk.error(&format!("edit {name} --set name=New")).contains("read-only"));
        }
    }
    assert!(inventory(&desk) == before);
    attempt(&desk, "chmod u+w world; chmod a-w world/3/2").unwrap();
    assert!(desk.error("convert in.mbtiles world --force").contains("\"3/2\" in it is read-only"));
    attempt(&desk, "chmod u+w world/3/2").unwrap();
}

#[test]
fn a_named_pipe_is_written_to() {
    let desk = desk();
    for format in ["s2tiles", "pmtiles"] {
        let script = format!(
            "s2tiles convert world.mbtiles file.{format}; mkfifo pipe.{format}
            cat pipe.{format} > read & s2tiles convert world.mbtiles pipe.{format} || kill $!
            wait $!; test -p pipe.{format}; cmp read file.{format}"
        );
        attempt(&desk, &script).unwrap();
    }
    attempt(&desk, "ln -s /dev/stdout link.pmtiles").unwrap();
    assert!(desk.error("convert world.mbtiles link.pmtiles").contains("not a regular file"));
}

#[test]
fn of_edits_at_once_each_lands_or_fails() {
    let desk = crate::every_format();
    for name in ["world.s2tiles", "world.pmtiles", "world.mbtiles"] {
        let start = |number| {
            let mut edit = desk.command(&format!("edit {name} --set key{number}=set"));
            edit.stderr(Stdio::piped()).spawn().unwrap()
        };
        let edits = Vec::from_iter((0..8).map(start));
        let outputs =
            Vec::from_iter(edits.into_iter().map(|edit| edit.wait_with_output().unwrap()));
        let metadata = crate::metadata(&desk, name);
        for (number, output) in outputs.iter().enumerate() {
            let message = String::from_utf8_lossy(&output.stderr);
            assert_eq!(
                metadata[format!("key{number}")] == "set",
                output.status.success(),
                "{name}"
            );
            let says_why =
                ["run the command again", "locked"].iter().any(|why| message.contains(why));
            assert!(output.status.success() || says_why, "{message}");
        }
        assert!(outputs.iter().any(|output| output.status.success()));
    }
}

#[test]
fn a_limit_on_the_size_of_files_is_an_error() {
    let desk = crate::every_format();
    let before = inventory(&desk);
    for job in [
        "convert world.mbtiles world.s2tiles --force",
        "convert world.mbtiles new.pmtiles",
        "convert world.pmtiles new.mbtiles",
        "convert world.mbtiles new",
        "edit world.s2tiles --set name=New",
        "edit world.pmtiles --set name=New",
    ] {
        let message = desk.refusal(&format!("ulimit -f 20; exec s2tiles {job}"));
        assert!(message.contains("File too large"), "{message}");
        assert!(inventory(&desk) == before, "{job}");
    }
}
