// Starts a worker. A failure is thrown outside the promise, since only then does it reach the page.
import init from "./worker.js";

init().catch((error) =>
  setTimeout(() => {
    throw error;
  }),
);
