//! Where an output goes, nothing is lost; and where it cannot go, no secret is printed.

use test_support::Desk;

const TAG: &str = "geocell tag in.csv --h3 5";
const TAGGED: &str = "lat,lon,h3_5\n48.8566,2.3522,851fb467fffffff\n";

fn desk() -> Desk {
    let desk = crate::desk();
    desk.write("in.csv", "lat,lon\n48.8566,2.3522\n");
    desk
}

/// Returns what a script leaves in `all.csv`.
#[track_caller]
fn outcome(desk: &Desk, script: &str) -> String {
    let output = desk.shell(script).output().unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(desk.read("all.csv")).unwrap()
}

#[test]
fn a_descriptor_is_written_to_where_it_stands() {
    let desk = desk();
    std::os::unix::fs::symlink("/dev/stdout", desk.path("link.csv")).unwrap();
    for script in [
        "echo old > all.csv; (TAG -o /dev/stdout; echo later) >> all.csv",
        "(echo old; TAG -o /dev/stdout; echo later) > all.csv",
        "(echo old; TAG -o /dev/fd/1; echo later) > all.csv",
        "(echo old; TAG -o link.csv; echo later) > all.csv",
        "(echo old; TAG -o /dev/stdout; echo later) | cat > all.csv",
        "echo old > all.csv; (TAG -o /dev/fd/3; echo later >&3) 3>> all.csv",
        "(echo old >&3; TAG -o /dev/fd/3; echo later >&3) 3> all.csv",
    ] {
        assert_eq!(
            outcome(&desk, &script.replace("TAG", TAG)),
            format!("old\n{TAGGED}later\n"),
            "{script}"
        );
    }
}

#[test]
fn nothing_is_appended_to_the_input() {
    let desk = desk();
    let before = desk.read("in.csv");
    for job in [TAG, &format!("{TAG} -o /dev/stdout"), "geocell tag - --h3 5 < in.csv"] {
        let message = desk.refusal(&format!("{job} >> in.csv"));
        assert!(message.contains("both the input and the output"), "{message}");
    }
    assert_eq!(desk.read("in.csv"), before);
}

#[test]
fn pipes_and_devices_stay_what_they_are() {
    let desk = desk();
    for script in [
        "mkfifo out; cat out > all.csv & TAG -o out || kill $!; wait $!; test -p out",
        "mkfifo out.gz; gzip -d < out.gz > all.csv & TAG -o out.gz || kill $!; wait $!",
        "mkfifo in; cat in.csv > in & geocell tag in --h3 5 -o all.csv",
        "TAG -o /dev/null; test -c /dev/null",
    ] {
        assert_eq!(outcome(&desk, &script.replace("TAG", TAG)), TAGGED, "{script}");
    }
}

#[test]
fn a_file_is_replaced_unless_it_is_read_only() {
    let desk = desk();
    assert_eq!(outcome(&desk, &format!("echo old > all.csv; {TAG} -o all.csv")), TAGGED);
    outcome(&desk, "echo old | tee all.csv > a.pmtiles; chmod a-w all.csv a.pmtiles");
    for job in ["tag in.csv --h3 5 -o all.csv", "map in.csv a.pmtiles --h3 5 --force"] {
        assert!(desk.error(job).contains("read-only"));
    }
    assert_eq!([desk.read("all.csv"), desk.read("a.pmtiles")], [b"old\n"; 2]);
}

#[test]
fn a_limit_on_the_size_of_files_is_an_error() {
    let desk = desk();
    desk.write("in.csv", format!("lat,lon\n{}", "1,2\n".repeat(10_000)));
    let before = desk.files();
    for job in ["tag in.csv --h3 5 -o all.csv", "map in.csv a.s2tiles --h3 5"] {
        let message = desk.refusal(&format!("ulimit -f 20; exec geocell {job}"));
        assert!(message.contains("File too large"), "{message}");
        assert_eq!(desk.files(), before);
    }
}

#[test]
fn no_argument_is_repeated_with_its_secrets() {
    let desk = desk();
    let long = format!("a?token={}", "SECRET".repeat(20));
    for job in [
        "tag URL --h3 5",
        "tag in.csv --h3 5 -o URL",
        "tag in.csv --h3 URL",
        "map in.csv URL --h3 5",
        "h3 fill URL --res 1",
        "s2 cover URL --level 1 --each",
        "h3 compact URL",
        "inspect URL",
    ] {
        for start in ["https://", "https:/"] {
            for end in ["a.pmtiles?token=SECRET", "a.shp", "a?token=SECRET.gpkg", &long] {
                let line = job.replace("URL", &format!("{start}me:SECRET@host/{end}"));
                let message =
                    String::from_utf8(desk.command(&line).output().unwrap().stderr).unwrap();
                assert!(
                    message.contains("error") && !message.contains("SECRET"),
                    "{line}: {message}"
                );
            }
        }
    }
}
