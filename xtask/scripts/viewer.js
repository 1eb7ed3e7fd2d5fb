// viewer.js URL CELLS.jsonl: drives the viewer in headless Chromium. The server has the archives
// `world`, whose attribution is HTML, and `faces`.

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { withPage } = require("./browser.js");

async function check(page, url, cells) {
  const [problems, tiles] = [[], []];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => /^(data|blob):/.test(request.url()) || request.url().startsWith(url) || problems.push(request.url()));
  page.on("response", (response) => response.ok() && tiles.push(response.url().slice(url.length)));
  const text = (selector) => page.$eval(selector, (element) => element.textContent);

  await page.goto(`${url}#world`, { waitUntil: "networkidle0" });
  page.on("dialog", (dialog) => problems.push(dialog.message()) && dialog.dismiss());
  const link = '<a href="https://example.org/?a=1&amp;b" target="_blank" rel="noopener noreferrer">Maker</a>';
  assert.equal(await page.$eval("#credit", (element) => element.innerHTML), `© ${link} and others`);
  const { x, y, width, height } = await (await page.$("#map")).boundingBox();
  const side = Math.min(width, height);
  await page.mouse.click(x + width / 2 - 0.14 * side, y + height / 2);
  await page.waitForFunction(() => document.querySelector("#features").textContent.includes("Brazil"));

  await page.click("a[href='#faces/faces']");
  await page.waitForNetworkIdle();
  await page.mouse.move(x + width / 2 - 30, y + height / 2);
  assert.equal(await text("#pointer"), "zoom 0  cell 5  tile 2/0/0/0");
  assert.equal(tiles.filter((path) => /^faces\/\d\/0\/0\/0.png\?v=\w+$/.test(path)).length, 6);

  const tokens = await page.evaluate(async (cells) => {
    const { token } = await import("./-/cube.js");
    const index = (half, level) => Math.floor(half / 2 ** (31 - level));
    return cells.map(({ level, si_ti: [face, si, ti] }) => token({ face, i: index(si, level), j: index(ti, level) }, level));
  }, cells);
  assert.deepEqual(tokens, cells.map((cell) => cell.token));
  assert.deepEqual(problems, []);
}

const cells = readFileSync(process.argv[3], "utf8").trim().split("\n").map(JSON.parse);
withPage((page) => check(page, process.argv[2], cells));
