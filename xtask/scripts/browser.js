// Headless Chromium that reaches nothing but loopback.

const { existsSync } = require("node:fs");
const puppeteer = require("puppeteer-core");

/** Gives `use` a page, and closes the browser afterwards. */
exports.withPage = async (use) => {
  const executablePath = ["chromium", "google-chrome", "chromium-browser"].map((name) => `/usr/bin/${name}`).find(existsSync);
  const offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  // Containers have no sandbox for it, and no graphics card for WebGL.
  const args = [...offline, "--no-sandbox", "--enable-unsafe-swiftshader"];
  const browser = await puppeteer.launch({ executablePath, args, defaultViewport: { width: 1200, height: 700 } });
  try {
    await use(await browser.newPage());
  } finally {
    await browser.close();
  }
};
