// maplibre.js URL VIEWS: opens tile sources in MapLibre, and prints what it has drawn of each as JSON.
// The page at URL has an element `map` and pmtiles.js. A view is the `type` and the keys of a `source`,
// and a longitude, a latitude and a zoom.

const { withPage } = require("./browser.js");

async function draw(views) {
  const maplibre = await import("/modules/maplibre-gl/dist/maplibre-gl.mjs");
  maplibre.addProtocol("pmtiles", new pmtiles.Protocol({ metadata: true }).tile);
  const style = { version: 8, sources: {}, layers: [] };
  const map = new maplibre.Map({ container: "map", style, fadeDuration: 0, canvasContextAttributes: { preserveDrawingBuffer: true } });
  await map.once("load");
  let errors;
  map.on("error", ({ error }) => errors.push(error.message));

  const results = [];
  for (const { type, source, view: [lng, lat, zoom] } of views) {
    errors = [];
    map.jumpTo({ center: [lng, lat], zoom }).addSource("tiles", { type, ...source });
    while (!map.getSource("tiles").loaded() && errors.length === 0) await new Promise((done) => setTimeout(done, 10));
    // The layers are those that the source itself lists.
    const { vectorLayerIds = [], tileSize } = map.getSource("tiles");
    const layers = type === "raster" ? [{ id: "image", type }] : vectorLayerIds.map((id) => ({ id, type: id === "cells" ? "fill" : "circle", "source-layer": id }));
    layers.forEach((layer) => map.addLayer({ ...layer, source: "tiles" }));
    await map.once("idle");

    const features = vectorLayerIds.flatMap((id) => map.querySourceFeatures("tiles", { sourceLayer: id }).map((it) => `${id}/${it.properties.name ?? it.properties.cell}`));
    const context = new OffscreenCanvas(1024, 1024).getContext("2d");
    if (type === "raster" || vectorLayerIds.includes("cells")) context.drawImage(map.getCanvas(), 0, 0);
    results.push({ errors, tileSize, features: [...new Set(features)], colour: [...context.getImageData(500, 500, 1, 1).data] });
    layers.forEach(({ id }) => map.removeLayer(id));
    map.removeSource("tiles");
  }
  return results;
}

withPage(async (page) => {
  await page.goto(process.argv[2]);
  console.log(JSON.stringify(await page.evaluate(draw, JSON.parse(process.argv[3]))));
});
