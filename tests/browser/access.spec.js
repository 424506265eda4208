import AxeBuilder from "@axe-core/playwright";
import { LINK, SECTOR, VIEWS, cell, chart, expect, field, finished, mark, models, openView, tab, test } from "./fixtures.js";

async function expectNoViolation(page, what) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)), what).toEqual([]);
}

for (const [colorScheme, width] of [["light", 1440], ["dark", 390]]) {
  test.describe(`${colorScheme} at ${width} pixels`, () => {
    test.use({ colorScheme, viewport: { width, height: 900 } });

    test("no view has an axe violation or scrolls sideways", async ({ page, open }) => {
      await open(`${LINK}&example=link&pin=yes&precision=2%25`);
      for (const view of VIEWS) {
        await openView(page, view);
        await finished(page);
        await expectNoViolation(page, view);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(width);
      }
      await openView(page, "Curves");
      await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
      await page.getByRole("button", { name: "Table" }).first().click();
      await field(page, "nodes").fill("none");
      await expectNoViolation(page, "with an error, a table and every field");
    });

    test("nor has a map, as a picture under the cursor or as a table", async ({ page, open }) => {
      await open(`${LINK}&by=slot&max-run-length=3`);
      await chart(page, "map").locator("canvas").press("ArrowUp");
      await expectNoViolation(page, "a map");
      await page.getByRole("button", { name: "Table" }).click();
      await expect(chart(page, "map").getByRole("rowheader").last()).toHaveText("9");
      await expectNoViolation(page, "its table");
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    });

    test("nor have the stations, with a bad cell, or the box for a config", async ({ page, open }) => {
      await open(`${SECTOR}&cycles=2000&view=stations`);
      await mark(page, "farm").click();
      await expectNoViolation(page, "a table");
      await cell(page, "up", "farm").fill("lots");
      await page.keyboard.press("Enter");
      await page.getByRole("button", { name: "Paste a config" }).click();
      await page.getByLabel("Choose files").setInputFiles("tests/data/pasted/station-dump.txt");
      await expect(page.locator(".account")).toBeVisible();
      await expectNoViolation(page, "a bad cell and a config");
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    });
  });
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the form is folded away, and a finger reads and sets values", async ({ page, open }) => {
    await open(LINK);
    await expect(field(page, "distance")).toBeHidden();
    await chart(page, "gamma").locator("canvas").tap({ position: { x: 120, y: 120 } });
    await expect(page.locator(".readout")).toContainText("Exact");
    await expect(page).toHaveURL(/distance=10km/);
    await page.getByRole("button", { name: /^Use [\d.]+ km$/ }).tap();
    await page.getByText("Change the network").tap();
    await expect(field(page, "distance")).toHaveValue(/^[45](\.\d+)?km$/);
  });

  test("an error's banner covers no control, wherever the page is scrolled to", async ({ page, open }) => {
    for (const link of ["#v=1&nodes=many", `${LINK}&colour=red`]) {
      await open(link);
      await expect(page.locator("main .problems")).not.toBeEmpty();
      const covered = await page.evaluate(() => {
        const names = new Set();
        for (let top = 0; top < document.body.scrollHeight; top += 20) {
          scrollTo(0, top);
          const banner = document.querySelector("main .problems").getBoundingClientRect();
          for (const control of document.querySelectorAll("nav button, main input, main select")) {
            const box = control.getBoundingClientRect();
            if (box.bottom > banner.top && box.top < banner.bottom) names.add(control.id || control.textContent);
          }
        }
        return [...names];
      });
      expect(covered, link).toEqual([]);
    }
  });

  test("a model's name stays on the line of its swatch", async ({ page, open }) => {
    await open(`${LINK}&pin=yes`);
    const drops = await (await models(page)).locator("tbody th").evaluateAll((names) =>
      names.map((name) => {
        const text = document.createRange();
        text.selectNode([...name.childNodes].findLast((node) => node.nodeType === Node.TEXT_NODE));
        return text.getBoundingClientRect().top - name.querySelector(".swatch").getBoundingClientRect().top;
      }),
    );
    expect(drops.length).toBeGreaterThan(3);
    expect(Math.max(...drops)).toBeLessThan(5);
  });
});

test("the keyboard alone edits, changes view, and reads, zooms and uses a chart", async ({ page, open }) => {
  await open("#v=1");
  const tabTo = async (target) => {
    for (let presses = 0; presses < 80 && !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  await tabTo(field(page, "cwmin"));
  await page.keyboard.type("15");
  await tabTo(tab(page, "Why"));
  await page.keyboard.press("Enter");
  await tabTo(tab(page, "Mean field"));
  await page.keyboard.press("Enter");
  await finished(page);
  await tabTo(chart(page, "gamma").locator("canvas"));
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(page.locator(".readout")).toContainText("Nodes: 3");
  await page.keyboard.press("Enter");
  await page.keyboard.press("+");
  await expect(page).toHaveURL(/#v=1&nodes=3&cwmin=15&view=mean-field&zoom=gamma/);
});
