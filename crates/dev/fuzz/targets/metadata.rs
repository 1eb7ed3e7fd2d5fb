//! Any bytes as metadata. What is read can be written, and each typed key set to what it is.

#![no_main]

use s2tiles_format::Metadata;

libfuzzer_sys::fuzz_target!(|json: &[u8]| {
    let Ok(metadata) = Metadata::from_json(json) else { return };
    assert_eq!(Metadata::from_json(metadata.to_string().as_bytes()).as_ref(), Ok(&metadata));

    let typed = |it: &Metadata| (it.bounds(), it.center(), it.kind(), it.scheme());
    let mut copy = Metadata::new();
    metadata.bounds().inspect(|&bounds| copy.set_bounds(bounds));
    metadata.center().inspect(|&center| copy.set_center(center));
    metadata.kind().inspect(|&kind| copy.set_kind(kind));
    metadata.scheme().inspect(|&scheme| copy.set_scheme(scheme));
    assert_eq!(typed(&copy), typed(&metadata));

    for layer in metadata.vector_layers() {
        let zooms = [layer.min_zoom(), layer.max_zoom(), metadata.min_zoom(), metadata.max_zoom()];
        assert!(zooms.into_iter().flatten().all(|zoom| zoom.get() <= 30));
        assert!(layer.fields().count() < json.len());
    }
});
