// Faint coasts and borders under a map of cells, from Natural Earth at 1:50m.

import { CORNERS, onCube } from "./cube.js";

/** Up to this zoom they are true to a few pixels. Further in they would mislead, and are left out. */
const MAX_ZOOM = 9.5;

let loading;

function places(steps, unit) {
  const [line, pen] = [[], [0, 0]];
  for (let index = 0; index < steps.length; index += 2) line.push([0, 1].map((axis) => (pen[axis] += steps[index + axis]) * unit));
  return line;
}

/** A line ends where it leaves a face, as the next one may lie anywhere. */
function linesOnCube(line) {
  const points = line.map(onCube);
  const lines = [];
  points.forEach(({ face, position }, index) => (face === points[index - 1]?.face ? lines.at(-1).push(position) : lines.push([position])));
  return lines.filter((line) => line.length > 1);
}

function layer(geometries, style, more) {
  const source = new ol.source.Vector({ features: geometries.map((geometry) => new ol.Feature(geometry)) });
  return new ol.layer.Vector({ source, style, ...more });
}

export async function coastLayers(view) {
  const { unit, coasts, borders } = await (loading ??= fetch("-/coasts.json").then((response) => response.json()));
  const project = view.faces ? linesOnCube : (line) => [line.map((place) => ol.proj.fromLonLat(place))];
  const lines = (all, color) => {
    const geometries = all.flatMap((steps) => project(places(steps, unit))).map((line) => new ol.geom.LineString(line));
    return layer(geometries, { "stroke-color": color, "stroke-width": 0.8 }, { maxZoom: MAX_ZOOM });
  };
  const faces = (view.faces ? CORNERS : []).map(([x, y]) => ol.geom.Polygon.fromExtent([x, y, x + 1, y + 1]));
  return [layer(faces, { "fill-color": "#f1f3f4", "stroke-color": "#d5dbe2" }), lines(borders, "#d3d8dd"), lines(coasts, "#a9b3bd")];
}
