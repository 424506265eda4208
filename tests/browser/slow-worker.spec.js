import { cell, copiedLink, expect, field, finished, painted, SECTOR, test, workersOf } from "./fixtures.js";

/** Holds back the coordinator's answers. The function returned lets one through, or all of them from then on. */
async function holdAnswers(page) {
  const [coordinator] = await workersOf(page, "coordinator");
  await coordinator.evaluate(() => {
    self.held = [];
    self.send = self.postMessage.bind(self);
    self.postMessage = (answer) => self.held.push(answer);
  });
  return async (all) => {
    await expect.poll(() => coordinator.evaluate(() => self.held.length)).toBeGreaterThan(0);
    await coordinator.evaluate((all) => {
      self.held.splice(0, all ? Infinity : 1).forEach((answer) => self.send(answer));
      if (all) self.postMessage = self.send;
    }, all);
    await painted(page);
  };
}

test("typing goes on while the worker is silent, and its late answers bring back no old text", async ({ page, open }) => {
  await open("#v=1&cycles=1000");
  const release = await holdAnswers(page);
  await field(page, "delay").pressSequentially("14", { delay: 200 });
  await release(false);
  await page.keyboard.type("0");
  await page.keyboard.press("Home");
  await release(false);
  await page.keyboard.type("1");
  await expect(field(page, "delay")).toHaveValue("1140");
  await expect(page.locator("main")).not.toHaveAttribute("data-status", "done");
  await release(true);
  await finished(page);
  await expect(field(page, "delay")).toHaveValue("1140");
  await expect(page).toHaveURL(/#v=1&delay=1140us&cycles=1000$/);
});

test("a slider, a menu, a bar and a cell keep what the user did while older answers arrive", async ({ page, open }) => {
  await open(`${SECTOR}&cycles=1000&view=stations`);
  const release = await holdAnswers(page);
  const [slider, bar] = [page.getByLabel("Slot time slider"), page.getByRole("slider", { name: "Window at attempt 1" })];
  await slider.fill("20");
  await page.waitForTimeout(200);
  await slider.fill("40");
  await field(page, "hidden").selectOption("yes");
  await bar.press("ArrowUp");
  await cell(page, "up", "farm").fill("3");
  await page.keyboard.press("Enter");
  const shown = () => Promise.all([slider.inputValue(), field(page, "hidden").inputValue(), bar.getAttribute("aria-valuenow"), cell(page, "up", "farm").inputValue()]);
  for (const all of [false, true]) {
    await release(all);
    expect(await shown()).toEqual(["40", "yes", "32", "3"]);
  }
});

test("Copy link waits for the last edit, and Back is not undone by a late answer", async ({ page, open }) => {
  await open("#v=1&cycles=1000");
  await field(page, "nodes").fill("3");
  await expect(page).toHaveURL(/nodes=3/);
  let release = await holdAnswers(page);
  await field(page, "cwmin").fill("7");
  const link = copiedLink(page);
  await page.waitForTimeout(500);
  await release(true);
  expect(await link).toMatch(/nodes=3&cwmin=7&cycles=1000$/);
  await expect(page).toHaveURL(/cwmin=7/);

  release = await holdAnswers(page);
  await field(page, "delay").fill("60");
  await page.waitForTimeout(200);
  await page.goBack();
  await release(true);
  await finished(page);
  await page.waitForTimeout(600);
  expect(page.url()).toMatch(/#v=1&nodes=3&cycles=1000$/);
  await expect(field(page, "delay")).toHaveValue("");
});
