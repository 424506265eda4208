import { LINK, chart, copiedLink, expect, field, finished, gammaOf, inked, models, openView, test } from "./fixtures.js";

const RENEWAL = [213, 94, 0];
const EXACT = [0, 114, 178];

test("a link gives its figures and curves, and an edited one opens the same in a new tab", async ({ page, context, open }) => {
  await open("#v=1&nodes=2&delay=140us");
  expect(await gammaOf(page, "Renewal")).toBe(0.31);
  expect(Math.abs((await gammaOf(page, "Simulation")) - 0.281)).toBeLessThanOrEqual(0.002);
  for (const id of ["gamma", "theta", "beta", "beta-s", "beta-c", "beta-d"]) {
    for (const colour of [RENEWAL, EXACT]) expect(await inked(chart(page, id).locator("canvas"), colour), id).toBeGreaterThan(30);
  }

  await field(page, "nodes").fill("3");
  await field(page, "delay").fill("0,06 ms");
  await field(page, "cwmin").fill("15");
  const link = await copiedLink(page);
  expect(link).toMatch(/\/some\/sub-path\/#v=1&nodes=3&delay=60us&cwmin=15$/);
  await finished(page);
  const other = await context.newPage();
  await other.goto(link);
  await finished(other);
  await expect(field(other, "delay")).toHaveValue("60us");
  expect(await other.locator(".headline").innerText()).toBe(await page.locator(".headline").innerText());
});

test("the page opens on the two-way link", async ({ page, open }) => {
  await open("");
  await expect(page).toHaveURL(/#v=1&layout=link&distance=10km/);
  await expect(page.locator(".tiles")).toContainText("13.3 Mb/s");
});

test("reload, Back, Forward and a pasted link all work", async ({ page, site, open }) => {
  await open("#v=1&delay=20us");
  await field(page, "delay").pressSequentially("0", { delay: 20 });
  await field(page, "delay").fill("40");
  await expect(page).toHaveURL(/delay=40us$/);
  await openView(page, "Fairness");
  await expect(page).toHaveURL(/view=fairness$/);
  await page.reload();
  await expect(chart(page, "jain")).toBeVisible();
  await page.goBack();
  await expect(chart(page, "gamma")).toBeVisible();
  await page.goBack();
  await expect(field(page, "delay")).toHaveValue("20us");
  await page.goForward();
  await expect(field(page, "delay")).toHaveValue("40us");
  await page.goto(`${site.address}#v=1&means=1.5,32.5`);
  await expect(field(page, "means")).toHaveValue("1.5,32.5");
  await finished(page);
  expect(await gammaOf(page, "Exact")).toBe(0.094);
});

test("bad input keeps what was typed and the last good plots, marked as such", async ({ page, open }) => {
  await open("#v=1&delay=140us");
  for (const [key, text, message] of [["nodes", "many", /not a number; allowed: a whole number from 1 to 10000/], ["values", "9..1", /holds no value/]]) {
    await field(page, key).fill(text);
    await expect(page.locator(`#help-${key}`)).toHaveText(message);
    await expect(page.locator("main .problems")).toContainText("for the last valid input");
    await expect(field(page, key)).toHaveValue(text);
    expect(await gammaOf(page, "Exact")).toBe(0.281);
    expect(await inked(chart(page, "gamma").locator("canvas"), EXACT)).toBeGreaterThan(30);
    await field(page, key).fill("");
    await expect(page.locator("main .problems")).toBeEmpty();
  }
});

test("a column pasted from a spreadsheet becomes the backoff", async ({ page, open }) => {
  await open("#v=1");
  await page.getByLabel("Given as").selectOption("A list of windows");
  await expect(field(page, "windows")).toHaveValue("32,64,128,256,512,1024x2");
  await field(page, "windows").fill("2\r\n64\r\n");
  await expect(page).toHaveURL(/#v=1&windows=2,64$/);
  await expect(page.locator(".bars span")).toHaveCount(2);
});

test("slow work is dropped when the scenario changes, and never drawn", async ({ page, site }) => {
  await page.goto(`${site.address}#v=1&nodes=50&delay=800us&cycles=1e10`);
  await expect(page.locator(".tiles")).toContainText("100%");
  await page.evaluate(() => {
    window.headlines = [];
    const text = (selector) => document.querySelector(selector).textContent;
    const gammas = () => [...document.querySelectorAll(".folds tbody td:first-of-type")].map((cell) => parseFloat(cell.textContent));
    const record = () => window.headlines.push({ tiles: text(".tiles"), sentence: text(".sentence"), gammas: gammas() });
    new MutationObserver(record).observe(document.querySelector("main"), { subtree: true, childList: true, characterData: true });
    location.hash = "#v=1&delay=140us";
  });
  await finished(page);
  expect([await gammaOf(page, "Exact"), await gammaOf(page, "Renewal")]).toEqual([0.281, 0.31]);

  // Every state of the headline counts, from the first that is no longer the old scenario's. Its every γ is over 0.5.
  const headlines = await page.evaluate(() => window.headlines);
  const since = headlines.slice(headlines.findIndex(({ sentence }) => !sentence.includes("50 senders")));
  expect(since.length).toBeGreaterThan(1);
  for (const { tiles, sentence, gammas } of since) {
    expect(`${tiles} ${sentence}`).not.toMatch(/100%|50 senders/);
    expect(gammas.filter((gamma) => gamma > 0.5)).toEqual([]);
  }
});

test("error bars tighten as the simulation runs, and Stop holds them", async ({ page, site }) => {
  await page.goto(`${site.address}${LINK}&cycles=1e10`);
  const interval = (await models(page)).getByRole("row", { name: "Simulation" }).locator("small").first();
  const halfWidth = async () => parseFloat((await interval.innerText()).slice(1));
  const early = await halfWidth();
  await expect.poll(halfWidth).toBeLessThan(early / 2);
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(page.locator("main")).toHaveAttribute("data-status", "stopped");
  await page.waitForTimeout(1000);
  const progress = () => page.getByRole("progressbar").getAttribute("value");
  const held = await progress();
  await page.waitForTimeout(1000);
  expect(await progress()).toBe(held);
  await page.getByRole("button", { name: "Resume" }).click();
  await expect.poll(progress).not.toBe(held);
});

test("a stock radio shows its defaults as such, and TCP's delay beside the throughput", async ({ page, open }) => {
  await open("#v=1&layout=link&distance=10km&up=0&down=tcp&driver=mt7915&system=openwrt&values=10km&cycles=2000");
  await expect(page.locator(".tiles dt")).toHaveText(["Throughput", "Delay", "Collisions", "Run length", "Weakest flow"]);
  await expect(field(page, "hub-txop")).toHaveAttribute("placeholder", "2016 µs");
  await expect(page.locator(".stock #help-hub-txop")).toContainText("Stock OpenWrt's default, from its Wi-Fi scripts.");
  await field(page, "hub-txop").fill("0");
  await finished(page);
  await expect(page.locator(".stock #help-hub-txop")).toHaveCount(0);
  await expect(page).toHaveURL(/hub-txop=0us/);
  await page.setViewportSize({ width: 390, height: 844 });
  await finished(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
