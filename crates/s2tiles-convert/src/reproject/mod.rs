//! Images from Web Mercator to the six faces, and back.

mod canvas;
mod geometry;

use std::{collections::BTreeSet, ops::ControlFlow, path::Path};

use s2tiles_io::{Compression, ContentId, Surface, TileAddress, WriteError, Zoom, compress};

use self::canvas::Canvas;
use crate::{
    Error, Options, Report, conflicts,
    describe::{self, Claims},
    outdated::{self, Change},
    pipeline,
    terrain::is_terrain,
    unite::is_image,
};

/// A face spans a quarter of the equator, as a Web Mercator tile of this zoom does.
const ZOOM_OF_A_FACE: u8 = 2;

/// How a pixel gets its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// From the one under its centre. For categories, and for elevations that are coded as colours.
    Nearest,
    /// From the four around its centre, across the borders of tiles and faces too.
    Bilinear,
    /// The nearest if the metadata says that the tiles are terrain, and otherwise bilinear.
    #[default]
    ByContent,
}

/// Redraws PNG, JPEG or WebP tiles from Web Mercator on the six S2 faces, or from the faces on Web
/// Mercator, whichever the input is not.
///
/// The output is PNG of the input's size, and transparent where that has no data. S2 level `n` has
/// the detail of zoom `n + 2`, and is drawn from it.
///
/// # Errors
///
/// As [`convert`](crate::convert), and if a tile is not such an image, or the input has both kinds.
pub fn reproject(
    input: impl AsRef<Path>,
    output: impl AsRef<Path>,
    sampling: Sampling,
    options: &Options,
) -> Result<Report, Error> {
    pipeline::run(&[input.as_ref()], output.as_ref(), None, options, |mut job, inputs| {
        let input = &inputs[0];
        let unfit = |reason: &str| Error::input(input.location(), reason);
        let mut metadata = input.metadata().clone();
        if let Some(kind) = metadata.kind().filter(|&kind| !is_image(kind)) {
            return Err(unfit(&format!(
                "its tiles are {kind}, and only images can be reprojected"
            )));
        }
        if options.layers.is_active() {
            return Err(unfit("images have no layers"));
        }
        let sampling = match sampling {
            Sampling::ByContent if is_terrain(&metadata) => Sampling::Nearest,
            Sampling::ByContent => Sampling::Bilinear,
            chosen => chosen,
        };
        let mut images = job.spool(Compression::None)?;
        job.load(input, None, (&mut images, Compression::None))?;
        let images = job.sort(images, || unfit("it has no tiles"))?;
        job.report.lost_tiles = conflicts::count_lost(&images)?;
        let is_flat = images.surfaces().any(|it| it == Surface::WebMercator);
        if is_flat && images.surfaces().count() > 1 {
            return Err(unfit("it has tiles both on Web Mercator and on faces"));
        }

        // Drawing looks images up in any order, so their list is in memory.
        let index = &images.iter().collect::<Result<Vec<_>, _>>()?;
        let plan = Plan::new(index, is_flat);
        job.output.check_surfaces(plan.targets.first().map(|it| it.surface()))?;
        let compression = options.compression.unwrap_or(Compression::None);
        (job.report.compression, job.done, job.total) =
            (compression, 0, Some(plan.targets.len() as u64));
        let (mut spool, name) = (job.spool(compression)?, input.location());
        let size = Canvas::new(&images, index, name, sampling).tile_size()?;
        let new_step = || {
            let (mut canvas, plan) = (Canvas::new(&images, index, name, sampling), &plan);
            move |target: TileAddress, _: &[u8], out: &mut Vec<u8>| {
                let source_zoom = plan.source_zoom(target.zoom());
                let drawn =
                    canvas.draw(target, size, source_zoom, plan.oversampling(target.zoom()));
                let Some(png) = drawn? else { return Ok(false) };
                out.extend_from_slice(&compress(compression, &png).map_err(WriteError::from)?);
                Ok(true)
            }
        };
        let addresses = |send: &mut dyn FnMut(TileAddress, &[u8]) -> ControlFlow<()>| {
            let _ = plan.targets.iter().try_for_each(|&target| send(target, &[]));
            Ok(())
        };
        geocell_stream::run(2, addresses, new_step, job.sink(&mut spool))?;

        let tiles = job.sort(spool, || unfit("it has nothing to draw in the other projection"))?;
        metadata.remove("faces");
        metadata.insert("format", "png");
        metadata.insert("extension", "png");
        outdated::renew(&mut metadata, &tiles, Change::Addresses);
        let metadata = describe::fit(metadata, &tiles, Claims::Outdated, &mut job.report.warnings)?;
        job.finish(tiles, &metadata)
    })
}

/// Which tiles to draw, and from which zoom.
struct Plan {
    to_faces: bool,
    source_zooms: BTreeSet<Zoom>,
    targets: BTreeSet<TileAddress>,
}

impl Plan {
    fn new(images: &[(TileAddress, ContentId)], to_faces: bool) -> Self {
        let sources = images.iter().map(|&(address, _)| address);
        let mut plan = Self {
            to_faces,
            source_zooms: sources.clone().map(TileAddress::zoom).collect(),
            targets: BTreeSet::new(),
        };
        let highest = plan.source_zooms.last().copied();
        for zoom in Zoom::all() {
            let from = plan.source_zoom(zoom);
            // An input that ends before the zoom of a face still gives the faces.
            if from.get() == plan.matching(zoom)
                || (to_faces && zoom == Zoom::MIN && Some(from) == highest)
            {
                let images = sources.clone().filter(|image| image.zoom() == from);
                plan.targets.extend(images.flat_map(|image| geometry::overlapping(image, zoom)));
            }
        }
        plan
    }

    const fn matching(&self, target: Zoom) -> u8 {
        if self.to_faces {
            target.get() + ZOOM_OF_A_FACE
        } else {
            target.get().saturating_sub(ZOOM_OF_A_FACE)
        }
    }

    fn source_zoom(&self, target: Zoom) -> Zoom {
        self.source_zooms
            .iter()
            .copied()
            .rfind(|it| it.get() <= self.matching(target))
            .unwrap_or(Zoom::MAX)
    }

    /// Zooms 0 and 1 are smaller than any face, so each of their pixels is the mean of several.
    fn oversampling(&self, target: Zoom) -> u32 {
        if self.to_faces { 1 } else { 1 << ZOOM_OF_A_FACE.saturating_sub(target.get()) }
    }
}
