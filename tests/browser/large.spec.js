import { expect, field, test } from "./fixtures.js";

const ROWS = Array.from({ length: 249 }, (_, index) => `s${index},${1 + index / 50}km,${1.4 * index},0.02,${[12, 24, 54][index % 3]}`);
const LARGE = `#v=1&phy=11a&stations=${encodeURIComponent(["name,distance,bearing,up,rate", ...ROWS].join("\n"))}`;

test("a link of 250 stations opens in every view, and each takes an edit while it works", async ({ page, site }) => {
  const views = ["curves", "stations", "advice", "slot", "backoff", "drivers", "fairness", "timeline", "mean-field"];
  for (const view of views) {
    await page.goto(`${site.address}${LARGE}&view=${view}`);
    await expect(page.locator(".view")).toHaveAttribute("data-view", view);
    await expect(page.locator(".sentence")).toContainText(/250 stations.* on 802.11a/);
    await field(page, "phy").selectOption("11g");
    await expect(page.locator(".sentence")).toContainText("802.11g");
  }
});
