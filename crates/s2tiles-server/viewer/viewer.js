// The page. Text from archives only ever becomes text nodes, or the links of a credit.

import { credit } from "./credit.js";
import { EXTENT, locate, token } from "./cube.js";
import { CUBE, borderLayers, hue, isVector, tileLayers } from "./layers.js";

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const views = await (await fetch("-/archives.json")).json();
const map = new ol.Map({ target: "map", controls: [new ol.control.Zoom()] });
const hashOf = (view) => `#${encodeURIComponent(view.name)}${view.faces ? "/faces" : ""}`;
let current;
let borders = [];

function show() {
  current = views.find((view) => hashOf(view) === location.hash) ?? views[0];
  const link = (view) => element("a", { href: hashOf(view), ariaCurrent: view === current ? "page" : null }, view.name, view.faces ? " (S2)" : "");
  byId("archives").replaceChildren(...views.map(link));
  const facts = [current.error ?? `Zoom ${current.minZoom} to ${current.maxZoom}, ${current.extension}`, current.description];
  byId("about").replaceChildren(element("h2", {}, current.title ?? current.name), ...facts.filter(Boolean).map((text) => element("p", {}, text)));
  if (current.attribution) byId("about").append(element("p", { id: "credit" }, ...credit(current.attribution)));
  byId("features").replaceChildren(...(isVector(current) ? [element("p", {}, "Click a feature to inspect it.")] : []));
  byId("pointer").value = "";

  const hidden = new Set();
  const tiles = current.error ? [] : tileLayers(current, hidden);
  borders = current.error ? [] : borderLayers(current);
  byId("layers").replaceChildren(...(current.layers ?? []).map((name) => layerSwitch(name, hidden, tiles)));
  map.setLayers([...tiles, ...borders]);
  showBorders();

  const view = new ol.View({ projection: current.faces ? CUBE : "EPSG:3857", multiWorld: true, maxZoom: 32 });
  const [west, south, east, north] = current.bounds ?? [-180, -85, 180, 85];
  const bounds = ol.proj.transformExtent([west, Math.max(south, -85), east, Math.min(north, 85)], "EPSG:4326", "EPSG:3857");
  map.setView(view);
  view.fit(current.faces ? EXTENT : bounds, { padding: [16, 16, 16, 16], maxZoom: (current.maxZoom ?? 0) + 3 });
  // Far above its first zoom, a view would ask for more tiles than there are pixels.
  view.setMinZoom(Math.max((current.minZoom ?? 0) - 3, 0));
}

function layerSwitch(name, hidden, tiles) {
  const onchange = () => {
    hidden.delete(name) || hidden.add(name);
    tiles.forEach((layer) => layer.changed());
  };
  const style = `accent-color: hsl(${hue(name)}, 55%, 40%)`;
  return element("label", {}, element("input", { type: "checkbox", checked: true, onchange, style }), " ", name);
}

function showBorders() {
  borders.forEach((layer) => layer.setVisible(byId("borders").checked));
}

function describe(feature) {
  const { "s2tiles:layer": layer, ...properties } = feature.getProperties();
  const row = ([key, value]) => element("tr", {}, element("th", {}, key), element("td", {}, String(value)));
  return [element("h2", {}, String(layer)), element("table", {}, ...Object.entries(properties).map(row))];
}

function underPointer(position) {
  const zoom = borders[0]?.getSource().getTileGrid().getZForResolution(map.getView().getResolution());
  if (!current.faces) {
    const [lon, lat] = ol.proj.toLonLat(position);
    return `zoom ${zoom}  ${lat.toFixed(5)},${lon.toFixed(5)}`;
  }
  const cell = locate(position, zoom);
  return cell ? `zoom ${zoom}  cell ${token(cell, zoom)}  tile ${cell.face}/${zoom}/${cell.i}/${cell.j}` : "";
}

map.on("click", ({ pixel }) => byId("features").replaceChildren(...map.getFeaturesAtPixel(pixel, { hitTolerance: 3 }).flatMap(describe)));
map.on("pointermove", ({ coordinate }) => (byId("pointer").value = current.error ? "" : underPointer(coordinate)));
byId("borders").onchange = showBorders;
addEventListener("hashchange", show);
if (views.length > 0) show();
