// The page's main path in a stock Firefox, which Playwright cannot drive. `scripts/test-firefox` runs it.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { serveFiles } from "../../scripts/lib/file-server.js";

test("the main path works in Firefox", async (suite) => {
  const site = await serveFiles({ path: "/some/sub-path/" });
  suite.after(site.close);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, defaultViewport: { width: 1440, height: 900 } });
  suite.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));

  const text = (selector) => page.$eval(selector, (element) => element.textContent);
  const shows = (selector, words) => page.waitForFunction((selector, words) => document.querySelector(selector)?.textContent.includes(words), {}, selector, words);
  const changes = (selector, before) => page.waitForFunction((selector, before) => document.querySelector(selector).textContent !== before, {}, selector, before);
  const finished = (view) => page.waitForSelector(`main[data-status=done] .view[data-view=${view}]`);
  const press = (words) => page.locator(`button::-p-text(${words})`).click();
  const follow = (link) => page.evaluate((link) => void (location.hash = link), link);

  await suite.test("it opens on the link, with its figures and curves", async () => {
    await page.goto(site.address);
    await shows(".tiles", "13.3 Mb/s");
    await finished("curves");
    const inked = await page.$eval('[data-chart="gamma"] canvas', (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && red > 200 && data[at + 2] < 20 && data[at + 3] > 128).length;
    });
    assert.ok(inked > 30, "the renewal model's orange line is drawn");
  });

  await suite.test("an edit changes the figures, and its link reopens them", async () => {
    const before = await text(".tiles");
    await page.locator("#field-distance").fill("3km");
    await shows(".sentence", "over 3 km");
    await page.waitForFunction(() => location.hash.includes("distance=3km"));
    await finished("curves");
    const edited = await text(".tiles");
    assert.notEqual(edited, before);
    await page.reload();
    await shows(".tiles", edited);
  });

  await suite.test("the figures follow a dragged station", async () => {
    await follow(`#v=1&phy=11a&cycles=20000&view=stations&stations=${encodeURIComponent("name,distance,bearing,up\nmill,2km,0,max\nfarm,9km,90,max")}`);
    await finished("stations");
    const [before, box] = [await text(".tiles"), await (await page.$$(".station")).at(-1).boundingBox()];
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 120, y + 40, { steps: 10 });
    await page.mouse.up();
    await changes(".tiles", before);
    await page.waitForFunction(() => decodeURIComponent(location.hash).includes("name,x,y"));
  });

  await suite.test("a pasted config leads to advice, which can be applied", async () => {
    await follow("#v=1&layout=link&distance=10km&phy=11a&view=timeline");
    await finished("timeline");
    await press("Paste a config");
    await page.locator("main textarea").fill(await readFile("tests/data/pasted/wireless", "utf8"));
    await page.locator("::-p-xpath(//label[contains(., 'Real distance')]/..//input)").fill("3km");
    await press("Get advice");
    await finished("advice");
    await press("Apply and compare");
    await shows(".pin", "It carries");
  });

  assert.deepEqual(errors, []);
});
