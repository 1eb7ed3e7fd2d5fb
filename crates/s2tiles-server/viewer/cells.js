// A map of cells: their colours, the legend, and what is shown of the one under the pointer.

import { element, table } from "./element.js";

/** Viridis, from light to dark. Its lightness alone gives the order, so it suits colour-blind readers too. */
const COLOURS = ["#f4e61e", "#95d840", "#3dbc74", "#1f958b", "#2d708e", "#404788", "#440a5e"];
const NO_VALUE = "#c4c9cf";

/** Whether metadata is as `geocell map` writes it. Any tileset may have a key of that name. */
export const hasCells = (cells) =>
  Array.isArray(cells?.figures) && cells.figures.length > 0 && Array.isArray(cells.zooms) && cells.zooms.length > 0;

/** Fewer classes still span the whole scale. */
const colourOf = (index, classes) => COLOURS[Math.round(classes > 1 ? (index * (COLOURS.length - 1)) / (classes - 1) : 3)];

/** Numbers with as few digits as tell them apart. */
function labels(numbers) {
  const isExtreme = numbers.some((number) => Math.abs(number) >= 1e15 || (number !== 0 && Math.abs(number) < 1e-6));
  const notation = (number) => (isExtreme ? "scientific" : Math.abs(number) >= 1e4 ? "compact" : "standard");
  for (let digits = 3; ; digits++) {
    const label = (number) => number.toLocaleString("en", { maximumSignificantDigits: Number.isInteger(number) && Math.abs(number) < 1e4 ? 4 : digits, notation: notation(number) });
    const texts = numbers.map(label);
    if (digits === 17 || new Set(texts).size === new Set(numbers).size) return texts;
  }
}

export class Cells {
  #about;
  #styles = new Map();
  #title;

  /** `zoomAt` gives the zoom of the tiles that are shown at a resolution. */
  constructor(about, figure, zoomAt, onChange) {
    this.#about = about;
    this.zoomAt = zoomAt;
    this.bounds = about.bounds?.length === 4 && about.bounds.every?.(Number.isFinite) ? about.bounds : undefined;
    const figures = about.figures.map(String);
    // A figure that was asked for says more than the count, which every map has.
    this.figure = figures.includes(figure) ? figure : (figures[1] ?? figures[0]);
    const options = figures.map((name) => element("option", { value: name, selected: name === this.figure }, name));
    const onchange = () => {
      this.figure = this.#title.value;
      onChange();
    };
    this.#title = element("select", { id: "figure", ariaLabel: "Figure", onchange }, ...options);
  }

  /** The size of the cells at a resolution, and the least value of each class with the greatest of all. */
  #classes(resolution) {
    const { zooms } = this.#about;
    const zoom = this.zoomAt(resolution);
    const { size, breaks } = zooms.find((it) => it?.zoom === zoom) ?? zooms.at(-1) ?? {};
    const own = breaks?.[this.figure];
    return { size, breaks: Array.isArray(own) && own.every(Number.isFinite) ? own : [] };
  }

  style = (feature, resolution) => {
    const [{ breaks }, value] = [this.#classes(resolution), feature.get(this.figure)];
    const classes = breaks.length - 1;
    const index = breaks.findLastIndex((least, index) => index < classes && value >= least);
    const color = value === undefined || classes < 1 ? NO_VALUE : colourOf(Math.max(index, 0), classes);
    if (!this.#styles.has(color)) {
      const stroke = new ol.style.Stroke({ color: "#ffffff70", width: 0.5 });
      this.#styles.set(color, new ol.style.Style({ fill: new ol.style.Fill({ color }), stroke }));
    }
    return this.#styles.get(color);
  };

  showLegend(place, resolution) {
    const { size, breaks } = this.#classes(resolution);
    const [texts, classes] = [labels(breaks), breaks.length - 1];
    const item = (least, index) => {
      const [next, isLast] = [breaks[index + 1], index === classes - 1];
      const isOneValue = isLast ? next === least : this.figure === "count" && next === least + 1;
      const text = isOneValue ? texts[index] : `${texts[index]} to ${isLast ? "" : "< "}${texts[index + 1]}`;
      return element("li", {}, element("i", { style: `background: ${colourOf(index, classes)}` }), text);
    };
    const sizeName = this.#about.grid === "s2" ? "S2 level" : "H3 resolution";
    // The menu stays in the page, or it would close as the map comes to rest.
    if (place.firstChild !== this.#title) place.replaceChildren(this.#title);
    while (this.#title.nextSibling) this.#title.nextSibling.remove();
    place.append(element("ol", {}, ...breaks.slice(0, -1).map(item)), element("p", {}, `${sizeName} ${size}`));
  }

  /** A cell's ID and figures. */
  describe(feature) {
    const text = (value) => (typeof value === "number" ? value.toLocaleString("en", { maximumSignificantDigits: Number.isInteger(value) ? 21 : 10 }) : (value ?? "none"));
    return table(["cell", ...this.#about.figures.map(String)].map((name) => [name, text(feature.get(name))]));
  }
}
