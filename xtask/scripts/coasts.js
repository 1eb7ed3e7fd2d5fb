// coasts.js: prints Natural Earth's coasts and borders at 1:50m, for the viewer. A line is a flat list of
// steps east and north from its last point, in `unit`s of a degree.

const { mesh } = require("topojson-client");
const atlas = require("world-atlas/countries-50m.json");

const UNIT = 0.02;

/** Countries are cut at the antimeridian and closed along the pole, where there is no coast. */
const isCut = (a, b) => Math.abs(a[0] - b[0]) > 180 || [a, b].every(([lon, lat]) => Math.abs(lon) > 179.999 || lat < -89.9);

function lines(keep) {
  const all = [];
  for (const points of mesh(atlas, atlas.objects.countries, keep).coordinates) {
    let pen;
    points.forEach((point, index) => {
      if (index === 0 || isCut(points[index - 1], point)) {
        all.push([]);
        pen = [0, 0];
      }
      const step = point.map((degrees, axis) => Math.round(degrees / UNIT) - pen[axis]);
      if (step.some(Boolean)) all.at(-1).push(...step);
      pen = pen.map((at, axis) => at + step[axis]);
    });
  }
  return all.filter((line) => line.length > 2);
}

console.log(JSON.stringify({ unit: UNIT, coasts: lines((a, b) => a === b), borders: lines((a, b) => a !== b) }));
