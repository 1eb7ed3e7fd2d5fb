// The page. Text from archives only ever becomes text nodes, or the links of a credit.

import { hashOf, readAddress, writeAddress } from "./address.js";
import { Cells, hasCells } from "./cells.js";
import { coastLayers } from "./coasts.js";
import { credit } from "./credit.js";
import { EXTENT, extentOnCube, locate, token } from "./cube.js";
import { byId, element, table } from "./element.js";
import { CUBE, borderLayers, hue, isVector, layerStyle, tileLayers } from "./layers.js";

const views = (await (await fetch("-/archives.json")).json()).map((view) => ({ ...view, cells: hasCells(view.cells) && view.cells }));
const map = new ol.Map({ target: "map", controls: [new ol.control.Zoom()] });
let current;
let tiles = [];
let borders = [];
/** Only a map of cells has this. */
let cells;

const zoomAt = (resolution) => borders[0]?.getSource().getTileGrid().getZForResolution(resolution);

function show() {
  const address = readAddress(views);
  current = address.view;
  showFacts();

  const hidden = new Set();
  const restyle = () => {
    tiles.forEach((layer) => layer.changed());
    cameToRest();
  };
  cells = current.cells && new Cells(current.cells, address.figure, zoomAt, restyle);
  tiles = current.error ? [] : tileLayers(current, cells ? cells.style : layerStyle(hidden));
  borders = current.error ? [] : borderLayers(current);
  // A map of cells may have been merged with other layers, which it then draws in grey.
  byId("layers").replaceChildren(...(cells ? [] : (current.layers ?? [])).map((name) => layerSwitch(name, hidden, restyle)));
  byId("borders").checked = !cells;
  showBorders();

  const beneath = new ol.layer.Group();
  map.setLayers([beneath, ...tiles, ...borders]);
  if (cells) coastLayers(current).then((layers) => beneath.getLayers().extend(layers));
  document.querySelector("main").classList.toggle("cells", Boolean(cells));
  map.updateSize();
  look(address);
}

function showFacts() {
  const link = (view) => element("a", { href: hashOf(view), ariaCurrent: view === current ? "page" : null }, view.name, view.faces ? " (S2)" : "");
  byId("archives").replaceChildren(...views.map(link));
  const facts = [current.error ?? `Zoom ${current.minZoom} to ${current.maxZoom}, ${current.extension}`, current.description];
  byId("about").replaceChildren(element("h2", {}, current.title ?? current.name), ...facts.filter(Boolean).map((text) => element("p", {}, text)));
  if (current.attribution) byId("about").append(element("p", { id: "credit" }, ...credit(current.attribution)));
  if (current.cells) byId("about").append(element("p", {}, "Coasts and borders: Natural Earth"));
  const hint = current.cells ? "Point at a cell for its figures." : "Click a feature to inspect it.";
  byId("features").replaceChildren(...(isVector(current) ? [element("p", {}, hint)] : []));
  for (const id of ["pointer", "legend", "tip"]) byId(id).replaceChildren();
}

/** Goes where the address says, or else shows all the data. */
function look({ zoom, center }) {
  const camera = new ol.View({ projection: current.faces ? CUBE : "EPSG:3857", multiWorld: true, maxZoom: 32, zoom, center });
  map.setView(camera);
  if (!center) {
    const [west, south, east, north] = cells?.bounds ?? current.bounds ?? [-180, -85, 180, 85];
    const onMap = ol.proj.transformExtent([west, Math.max(south, -85), east, Math.min(north, 85)], "EPSG:4326", "EPSG:3857");
    const onFaces = cells ? extentOnCube([west, south, east, north]) : EXTENT;
    // The legend stands on the right, or on a phone along the top.
    const padding = !cells ? [16, 16, 16, 16] : map.getSize()[0] < 500 ? [110, 16, 16, 16] : [16, 190, 16, 16];
    // The whole cube is four faces wide, which is two zooms.
    camera.fit(current.faces ? onFaces : onMap, { padding, maxZoom: (current.maxZoom ?? 0) + (current.faces && cells ? 5 : 3) });
  }
  // Far above its first zoom, a view would ask for more tiles than there are pixels.
  camera.setMinZoom(Math.max((current.minZoom ?? 0) - 3, 0));
}

function cameToRest() {
  if (!current) return;
  if (cells) cells.showLegend(byId("legend"), map.getView().getResolution());
  // A link may have changed the address since, and is about to be followed.
  if (readAddress(views).view === current) writeAddress(current, map.getView(), cells?.figure);
}

function layerSwitch(name, hidden, restyle) {
  const onchange = () => {
    hidden.delete(name) || hidden.add(name);
    restyle();
  };
  const style = `accent-color: hsl(${hue(name)}, 55%, 40%)`;
  return element("label", {}, element("input", { type: "checkbox", checked: true, onchange, style }), " ", name);
}

function showBorders() {
  borders.forEach((layer) => layer.setVisible(byId("borders").checked));
}

const featuresAt = (pixel, hitTolerance) => map.getFeaturesAtPixel(pixel, { hitTolerance, layerFilter: (layer) => tiles.includes(layer) });

function describe(feature) {
  const { "s2tiles:layer": layer, ...properties } = feature.getProperties();
  return [element("h2", {}, String(layer)), table(Object.entries(properties))];
}

/** Puts the figures of the cell at a pixel beside it, on the side that has room. */
function showTip(pixel) {
  const [tip, [feature]] = [byId("tip"), cells && pixel ? featuresAt(pixel, 0) : []];
  tip.replaceChildren(...(feature ? [cells.describe(feature)] : []));
  if (!feature) return;
  const place = (at, length, room) => `${Math.max(0, at + 14 + length <= room ? at + 14 : at - 14 - length)}px`;
  Object.assign(tip.style, { left: place(pixel[0], tip.offsetWidth, map.getSize()[0]), top: place(pixel[1], tip.offsetHeight, map.getSize()[1]) });
}

function underPointer(position) {
  const zoom = zoomAt(map.getView().getResolution());
  if (!current.faces) {
    const [lon, lat] = ol.proj.toLonLat(position);
    return `zoom ${zoom}  ${lat.toFixed(5)},${lon.toFixed(5)}`;
  }
  const cell = locate(position, zoom);
  return cell ? `zoom ${zoom}  cell ${token(cell, zoom)}  tile ${cell.face}/${zoom}/${cell.i}/${cell.j}` : "";
}

map.on("click", ({ pixel }) => {
  byId("features").replaceChildren(...featuresAt(pixel, cells ? 0 : 3).flatMap(describe));
  showTip(pixel);
});
map.on("pointermove", ({ coordinate, pixel, dragging }) => {
  byId("pointer").value = !current || current.error ? "" : underPointer(coordinate);
  showTip(dragging ? null : pixel);
});
map.on("movestart", () => showTip(null));
map.on("moveend", cameToRest);
byId("map").onmouseleave = () => showTip(null);
byId("borders").onchange = showBorders;
addEventListener("hashchange", show);
if (views.length > 0) show();
