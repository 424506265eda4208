import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { SECTOR, copiedLink, download, expect, test } from "./fixtures.js";

const run = (program, values, cwd) => execFileSync(program, values, { cwd, encoding: "utf8", stdio: "pipe" });

test("a seed gives the same figures in the browser as natively, to the last bit", async ({ page, open }) => {
  test.slow();
  const byEvents = [`${SECTOR}&rts=yes&values=3km,9km&seconds=2`, "#v=1&phy=11n&aggregate=16&layout=link&up=2&down=tcp&loss=0.05&values=1km,10km&seconds=2"];
  for (const link of [...byEvents, "#v=1&delay=140us&values=0,60,140&seed=7", "#v=1&phy=11a&delay=30us&draw=geometric&over=nodes&values=2,9&seed=18446744073709551615"]) {
    await open(link);
    const rows = String(await download(page, "theta", "CSV")).split("\n").filter((row) => row.startsWith("Simulation"));
    const native = JSON.parse(run("cargo", ["run", "--quiet", "--release", "--", "sweep", link, "--model", "simulation", "--json"]));
    expect(rows.map((row) => row.split(",").slice(2, 4).map(Number))).toEqual(native.map(({ theta, theta_ci }) => [theta, theta_ci]));
  }
});

test("cargo install from a git URL gives a program that solves a link copied from the page", async ({ page, open }) => {
  test.skip(!existsSync(".git"), "this copy is not a git checkout");
  test.slow();
  const elsewhere = mkdtempSync(join(tmpdir(), "slotwise-"));
  run("cargo", ["install", "--locked", "--git", pathToFileURL(".").href, "--root", elsewhere, "--target-dir", resolve("target/install")], elsewhere);
  expect(readdirSync(join(elsewhere, "bin"))).toEqual(["slotwise"]);
  await open("");
  const solution = JSON.parse(run(join(elsewhere, "bin", "slotwise"), ["solve", await copiedLink(page), "--json"], elsewhere));
  await expect(page.locator(".tiles")).toContainText(`${solution.mbps.toPrecision(3)} Mb/s`);
  rmSync(elsewhere, { recursive: true });
});
