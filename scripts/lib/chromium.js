// How the tests and the benchmark start Chromium. Without CHROMIUM, Playwright uses its own.
export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", "--disable-component-update", "--disable-gpu"],
};
