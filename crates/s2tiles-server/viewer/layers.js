// The map layers of one view of an archive.

import { CORNERS, EXTENT } from "./cube.js";

export const CUBE = new ol.proj.Projection({ code: "cube", units: "pixels", extent: EXTENT });

export const isVector = (view) => ["pbf", "mvt"].includes(view.extension);

/** A hue that depends only on the layer's name. */
export const hue = (name) => [...name].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 360, 150);

/** Each surface's grid, and the address of a tile in it. Faces count their rows upwards. */
function surfaces({ faces, minZoom, maxZoom }) {
  if (!faces) {
    return [{ tileGrid: ol.tilegrid.createXYZ({ minZoom, maxZoom }), address: (tile) => tile.join("/") }];
  }
  return faces.map((face) => {
    const [left, bottom] = CORNERS[face];
    const extent = [left, bottom, left + 1, bottom + 1];
    const address = ([z, x, y]) => [face, z, x, 2 ** z - 1 - y].join("/");
    return { extent, projection: CUBE, wrapX: false, tileGrid: ol.tilegrid.createXYZ({ extent, minZoom, maxZoom }), address };
  });
}

/** Styles features by their layers, and leaves out those in `hidden`. */
export function layerStyle(hidden) {
  const styles = new Map();
  return (feature) => {
    const name = String(feature.get("s2tiles:layer"));
    if (!styles.has(name)) {
      const fill = new ol.style.Fill({ color: `hsla(${hue(name)}, 55%, 55%, 0.35)` });
      const stroke = new ol.style.Stroke({ color: `hsl(${hue(name)}, 55%, 32%)`, width: 1 });
      // OpenLayers finds a point under a click only if it has this mode.
      const image = new ol.style.Circle({ radius: 3, fill, stroke, declutterMode: "none" });
      styles.set(name, new ol.style.Style({ fill, stroke, image }));
    }
    return hidden.has(name) ? null : styles.get(name);
  };
}

const LAYER_AS_PROPERTY = { layerName: "s2tiles:layer" };

/** OpenLayers counts a tile's `y` from the top. On a face it counts from the bottom, except in a mirrored layer. */
class FaceFormat extends ol.format.MVT {
  constructor(mirroredLayer) {
    super(LAYER_AS_PROPERTY);
    this.mirroredLayer = mirroredLayer;
  }

  readFeatures(bytes, options) {
    const [, bottom, , top] = options.extent;
    const features = super.readFeatures(bytes, options);
    for (const feature of features.filter((feature) => feature.get("s2tiles:layer") !== this.mirroredLayer)) {
      const coordinates = feature.getFlatCoordinates();
      for (let y = 1; y < coordinates.length; y += 2) coordinates[y] = bottom + top - coordinates[y];
    }
    return features;
  }
}

export function tileLayers(view, style) {
  return surfaces(view).map(({ address, extent, ...grid }) => {
    const tileUrlFunction = (tile) => `${view.name.split("/").map(encodeURIComponent).join("/")}/${address(tile)}.${view.extension}${view.query}`;
    if (!isVector(view)) {
      return new ol.layer.Tile({ extent, source: new ol.source.TileImage({ wrapX: true, ...grid, tileUrlFunction }) });
    }
    const format = view.faces ? new FaceFormat(view.mirroredLayer) : new ol.format.MVT(LAYER_AS_PROPERTY);
    const source = new ol.source.VectorTile({ ...grid, tileUrlFunction, format, zDirection: 0 });
    return new ol.layer.VectorTile({ extent, source, style, opacity: view.cells ? 0.9 : 1 });
  });
}

export function borderLayers(view) {
  return surfaces(view).map(({ address, extent, ...grid }) => {
    const loader = (...[z, x, y]) => {
      const context = Object.assign(document.createElement("canvas"), { width: 256, height: 256 }).getContext("2d");
      Object.assign(context, { strokeStyle: "#d1344b", font: "bold 12px monospace" }).strokeRect(0, 0, 256, 256);
      Object.assign(context, { strokeStyle: "white", lineWidth: 3 }).strokeText(address([z, x, y]), 6, 16);
      Object.assign(context, { fillStyle: "#d1344b" }).fillText(address([z, x, y]), 6, 16);
      return context.canvas;
    };
    return new ol.layer.Tile({ extent, source: new ol.source.ImageTile({ wrapX: true, ...grid, loader }) });
  });
}
