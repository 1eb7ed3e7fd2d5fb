//! Never the wrong place: each way to write one gives the official library's cell, or is refused.

use crate::desk;

/// The cells of 48.8566 N, 2.3522 E and of 12.0464 S, 77.0428 W.
pub(crate) const PARIS: &str = "891fb466257ffff";
const LIMA: &str = "898e62c0cdbffff";

/// `tables` have `/` between their lines.
#[track_caller]
pub(crate) fn assert_cell(cell: &str, tables: &[(&str, &str)]) {
    let desk = desk();
    for (table, flags) in tables {
        let table = table.replace(" / ", "\n");
        let counts = desk.pipe(table.as_bytes(), &format!("tag - --h3 9 --count {flags}"));
        assert_eq!(String::from_utf8_lossy(&counts), format!("h3_9,count\n{cell},1\n"), "{table}");
    }
}

#[test]
fn the_columns_make_a_pair() {
    let tables = [
        "name,X,Y,short_stay,long_stay / a,2.3522,48.8566,30,120",
        "lat,long_term,lng / 48.8566,7,2.3522",
        "X,Y,stop_lat,stop_lon / 2.3522,48.8566,48.857,2.352",
        "X,Y,dest_lat,dest_lon / 2.3522,48.8566,,",
        "X,Y,wkt / 2.3522,48.8566,POINT (2.35220001 48.85659999)",
        "X,Y,position / 2.3522,48.8566,\"48.8566, 2.3522\"",
        "X,Y,stop_lat,stop_lon / 652000,6862000,48.8566,2.3522",
        "lat_err,lon_err,stopLat,stopLng / 1,2,48.8566,2.3522",
        "POINT_X,POINT_Y,accel_x,accel_y / 2.3522,48.8566,1,2",
        "Latitude (WGS84),LONG_ / 48.8566,2.3522",
        "lat_s,lon_s / 48.8566,2.3522",
        "Latitude (negative = South),Longitude (negative = West) / 48.8566,2.3522",
        "lat (- = S),lon (- = W) / 48.8566,2.3522",
        "lat (-S),lon (-W) / 48.8566,2.3522",
        "ref_lat,ref_lon / 48.8566,2.3522",
        "rad_lat,rad_lon / 48.8566,2.3522",
        "LatITude,LONGitude / 48.8566,2.3522",
        "[lat],[lon] / 48.8566,2.3522",
        "ORCID,lat,lon / 1,48.8566,2.3522",
        "Stations by latitude, longitude / name,lat,lon / a,48.8566,2.3522",
        "latitude, longitude / Made in 2026 / lon;lat / 2,3522;48,8566",
        "lat,lon,across,up / ,,x,y / 48.8566,2.3522,x,y",
        "lat,lon,size / 48.8566,2.3522,S / ,,M",
        "lat,lon,lat_ref,lon_ref / 48.8566,2.3522,,",
        "lat,lon / 48.8566,2.3522 / NA,NA / NULL,null / NaN,1 / #N/A,#N/A / \\N,\\N / None,-",
    ];
    assert_cell(PARIS, &tables.map(|it| (it, "")));
    assert_cell(
        PARIS,
        &[
            ("a_lat,a_lon,b_lat,b_lon / 1,2,48.8566,2.3522", "--lat b_lat"),
            ("north,south,south_lat,north_lat,lon / 1,2,48.8566,50,2.3522", "--lat south_lat"),
            ("a,48.8566,2.3522", "--no-header --lat 2 --lon 3"),
            ("2,3522;48,8566", "--no-header --lat 2 --lon 1"),
            ("7,POINT (2.3522 48.8566)", "--no-header"),
            (",0,1 / 0,48.8566,2.3522", "--lat 0 --lon 1"),
            ("at / \"2.3522, 48.8566\"", "--point at --point-order lon-lat"),
            ("lat,lon,a,b / 48.8566,2.3522,S,W", "--hemisphere none"),
            ("lat,lon,heading / 48.8566,2.3522,S", "--hemisphere none"),
            ("X,Y,dest_lat,dest_lon / 2.3522,48.8566,1,2", "--lat Y"),
            ("x,y,geometry / 10,20,POINT (2.3522 48.8566)", "--point geometry"),
            ("lat,lon,lat_dir,lon_dir / 48.8566,2.3522,N,E / 12,77,,", "--skip-invalid"),
        ],
    );
}

#[test]
fn every_spelling_of_a_point() {
    let tables = [
        "lat,lon / 48.8566 N,2.3522 E",
        "lat,lon / N48.8566,E2.3522",
        "lat,lon / 48°51′23.8″N,2°21′07.9″E",
        "lat,lon / 48°51'23.8\"N,2°21'07.9\"E",
        "lat,lon / \"48°51'23.8\"\"N\",\"2°21'07.9\"\"E\"",
        "lat;lon / 48° 51,396' N;2° 21,132' E",
        "name,where / a,POINT (2.3522 48.8566)",
        "Title / wkt / point z(2.3522 48.8566 35)",
        "id,geom / 1,SRID=4326;POINT(2.3522 48.8566) / 2,POINT EMPTY",
        "id,geom / 1,0101000020E6100000A835CD3B4ED1024076E09C11A56D4840",
        "id,geo / 1,\"{\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[2.3522,48.8566]}\"",
        "id,at / 1,\"{\"\"lng\"\":2.3522,\"\"lat\"\":48.8566}\"",
        "id,place / 1,\"48.8566,2.3522\"",
        "id,place / 1,\"(48.8566, 2.3522)\"",
        "id,lon_lat / 1,\"[2.3522, 48.8566]\"",
        "id;position / 1;48,8566 2,3522",
        "id,place / 1,2°21′07.9″E 48°51′23.8″N",
        "id,place / 1,\"geo:48.8566,2.3522;u=10\"",
        r#"{"type":"Feature","properties":{"lat":1,"lon":2},"geometry":{"type":"Point","coordinates":[2.3522,48.8566]}}"#,
        r#"[{"lat":"48.8566","lon":2.3522},{"lat":null}]"#,
    ];
    assert_cell(PARIS, &tables.map(|it| (it, "")));
}

#[test]
fn a_hemisphere_counts_wherever_it_is() {
    let tables = [
        "lat,lat_dir,lon,lon_dir / 12.0464,S,77.0428,W",
        "GPSLatitudeRef,GPSLongitudeRef,GPSLatitude,GPSLongitude / South,West,12.0464,77.0428",
        "lat,lon,N/S,E/W / 12.0464,77.0428,s,w",
        "lat,,lon, / 12.0464,S,77.0428,W",
        "lat,lon,hemisphere / 12.0464,77.0428,SW",
        "lat,lon,hemisphere / 12.0464,-77.0428,southern",
        "lat,lon,lat_sign,lon_sign / 12.0464,77.0428,-,-",
        "lat,lon,lat_dir,lon_dir / -12.0464,-77.0428,S,W",
        "lat,lon,lat_dir,lon_dir / -12.0464,77.0428,,W / ,,N,E",
        "Latitude (S),Longitude (°W) / 12.0464,77.0428",
        "lat,west_longitude / -12.0464,77.0428",
        "lat-S,lon - W / 12.0464,-77.0428",
        "lat,lon / degrees_south,degrees_west / 12.0464,77.0428",
        "lat (N),lon (E) / -12.0464,-77.0428",
        "lat,lon / 12.0464S,W 77.0428",
        "place,ns,ew / \"12.0464,77.0428\",S,W",
        r#"{"lat":12.0464,"lat_ref":"S","lon":77.0428,"lon_ref":"W"}"#,
    ];
    assert_cell(LIMA, &tables.map(|it| (it, "")));
    assert_cell(
        LIMA,
        &[
            ("lat,lon,dir / 12.0464,77.0428,SW", "--hemisphere dir"),
            ("lat,lon,a,b / 12.0464,77.0428,W,S", "--hemisphere a --hemisphere b"),
            (
                "a_lat,a_ns,a_lon,a_ew,b_lat,b_ns,b_lon,b_ew / 1,N,2,E,12.0464,S,77.0428,W",
                "--lat b_lat",
            ),
            ("12.0464,S,77.0428,W", "--no-header --lat 1 --lon 3"),
        ],
    );
}

#[test]
fn doubts_are_said() {
    let desk = desk();
    let transcript = |(table, flags): &(&str, &str)| {
        desk.write("t", table.replace(" / ", "\n") + "\n");
        format!("# {table:?}\n{}", desk.transcript(&[&format!("tag t --s2 0 -o o {flags}")]))
    };
    let cases = [
        ("lat,long_stay / 51.5,120", ""),
        ("price,weight / 12.5,3.2", ""),
        ("lat;long_stay / 51.5;120", ""),
        ("price\tweight / 12.5\t3.2", ""),
        ("48.85,2.35", "--no-header"),
        ("lat_rad,lon_rad / 0.85,0.04", ""),
        ("lat,min,lon,min / 48,51,2,21", ""),
        ("x,y,geometry / 10,20,POINT (2.35 48.85)", ""),
        ("x,y,geometry / 2.35,48.85,POINT (2.35 48.85)", ""),
        ("lat,lon,is_south / 12,77,true", ""),
        (",South,West / name,lat,lon / a,12,77", ""),
        ("lat,lon,lat_dir,lon_dir / 12,77,Syd,Vest", ""),
        ("lat,long_stay / 1,2", "--lat lat"),
        ("X,Y,dest_lat,dest_lon / 1,2,3,4", ""),
        ("lat,lon,a,b / 12,77,S,W", ""),
        ("lat,lon,heading / 12,77,S", ""),
        ("In degrees south and west / lat,lon / 12,77", ""),
        ("lat,lat_dir,lon,lon_dir / -12,N,77,W", ""),
        ("lat,lat_dir,lon,lon_dir / 12,S,77,O", ""),
        ("lat,lat_dir,lon,lon_dir / 12,S,-77,W", ""),
        ("lat,lat_dir,lon,lon_dir / 12,S,77,W / 1,,2,", ""),
        ("lat,lon,lat_sign,lon_sign / 12,77,-,- / 1,2,,", ""),
        ("lat,lon (W) / 54.6,-1.4 / 54.6,2.4", ""),
        ("lat,c,lon,d / 34.6,S,58.4,W / 32,?,56,?", ""),
        ("lat,lon / 2.35 E,48.86 N", ""),
        ("lat,lat_min,lon,lon_min / 48,51,2,21", ""),
        ("48.8566,2.3522 / 1.5,2.5", ""),
        ("1,2 / 3,4", "--lat 1 --lon 2"),
        ("1,2 / 3,4", "--no-header --lat 1 --lon 3"),
        ("1,2 / lat,lon / 3,4", ""),
        ("at / \"1.5,2.5\"", ""),
        ("at / \"[1.5,2.5]\"", ""),
        ("at / \"151.2,-33.9\"", ""),
        ("from,to / POINT (1 2),POINT (3 4)", ""),
        ("wkt / SRID=3857;POINT (1 2)", ""),
        ("wkt / POINT (1 2) / \"LINESTRING (1 2, 3 4)\"", ""),
        ("<?xml version=\"1.0\"?> / lat,lon", ""),
        ("ORC\x0a\x06\0\0", ""),
        ("\x01\x02\x03\x04\x05\x06 lat,lon", ""),
    ];
    insta::assert_snapshot!(cases.iter().map(transcript).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_total_is_no_place_but_a_petrol_station_is() {
    let desk = desk();
    desk.write("sums.csv", "name,lat,lon\na,10.5,1.25\nb,20.25,2.5\nNorth total,30.75,3.75\nc,1,1\nGrand Total:,31.75,4.75\n\n");
    desk.write("beyond.csv", "name,lat,lon\na,50.5,1\nb,60.5,2\nTOTAL,111,3\nAverage,55.5,1.5\n");
    desk.write("bare.csv", "lat,lon\n10.5,1.25\n20.25,2.5\n30.75,3.75\n");
    desk.write("brands.csv", "brand,lat,lon\nTotal,48.1,2.1\nEsso,48.2,2.2\nTotal,48.3,2.3\n");
    insta::assert_snapshot!(desk.transcript(&[
        "tag sums.csv --s2 0",
        "tag beyond.csv --s2 0",
        "tag bare.csv --s2 0",
        "tag brands.csv --s2 0",
    ]));
}
