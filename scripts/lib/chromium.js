// How the tests and the benchmark start Chromium: the one that CHROMIUM names, or on PATH, or else Playwright's own.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const folders = (process.env.PATH ?? "").split(delimiter);
const installed = folders.map((folder) => join(folder, "chromium")).find(existsSync);

export const launchOptions = {
  executablePath: process.env.CHROMIUM || installed,
  args: ["--disable-background-networking", "--disable-component-update", "--disable-gpu"],
};
