// A plain file server on this machine, for the browser tests and the benchmark.
import { createServer } from "node:http";
import sirv from "sirv";

/**
 * Serves `folder` under `path`, which starts and ends with a slash. Port 0 picks a free one.
 * @param {{ folder?: string, path?: string, port?: number }} options
 * @returns {Promise<{ address: string, close: () => void }>}
 */
export function serveFiles({ folder = "dist", path = "/", port = 0 } = {}) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(path)) return void response.writeHead(404).end();
    request.url = request.url.slice(path.length - 1);
    files(request, response);
  });
  const close = () => server.close().closeAllConnections();
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const bound = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ address: `http://127.0.0.1:${bound.port}${path}`, close });
    });
  });
}
