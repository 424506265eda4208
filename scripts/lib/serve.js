// Serves dist/ until interrupted.
import { serveFiles } from "./file-server.js";

const port = Number(process.env.PORT ?? 8080);
try {
  const { address } = await serveFiles({ port });
  console.log(`slotwise: the page is at ${address}`);
} catch (error) {
  console.error(`slotwise: cannot serve on port ${port}; set PORT to another. ${error}`);
  process.exitCode = 1;
}
