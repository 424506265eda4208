// How the scripts get their tools, tried against a release server on this machine.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

/** Runs shell commands with the scripts' functions at hand. */
function shell(commands, variables = {}) {
  const script = `set -euo pipefail; . scripts/lib/tools.sh; . scripts/lib/wasm.sh; ${commands}`;
  const options = { env: { ...process.env, no_proxy: "127.0.0.1", ...variables }, timeout: 30_000 };
  return new Promise((resolve) => {
    execFile("bash", ["-c", script], options, (error, out, said) => resolve({ status: error ? error.code : 0, out, said }));
  });
}

/** Installs version 1.0 of a tool that leaves a mark when it is run. Without `answer`, nothing listens. */
async function install(t, { answer, program = "echo tool 1.0", pinnedName = "tool.tar.gz" }) {
  const folder = mkdtempSync(join(tmpdir(), "slotwise-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const [cache, mark, pins] = ["the cache", "ran", "pins"].map((name) => join(folder, name));
  mkdirSync(cache);
  mkdirSync(join(folder, "release"));
  writeFileSync(join(folder, "release/tool"), `#!/bin/sh\ntouch '${mark}'\n${program}\n`, { mode: 0o755 });
  const archive = execFileSync("tar", ["-czf", "-", "-C", folder, "release"]);
  writeFileSync(pins, `${createHash("sha256").update(archive).digest("hex")}  ${pinnedName}\n`);

  let requests = 0;
  const server = createServer((request, response) => {
    requests += 1;
    answer(response, archive, request.url);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const releases = `http://127.0.0.1:${server.address().port}`;
  if (answer) t.after(() => server.close().closeAllConnections());
  else server.close();

  const commands = `PINNED_HASHES=$PINS PATIENCE=2; install_prebuilt tool 1.0 ${releases} tool.tar.gz || exit; find_tool tool 1.0`;
  const result = await shell(commands, { SLOTWISE_CACHE: cache, PINS: pins });
  return { ...result, requests, ran: existsSync(mark), cached: readdirSync(cache) };
}

const send = (response, archive) => response.end(archive);

test("an archive with the pinned hash is installed, through a redirect", async (t) => {
  const answer = (response, archive, path) =>
    path === "/store" ? send(response, archive) : response.writeHead(302, { location: "/store" }).end();
  const { status, said, cached } = await install(t, { answer });
  assert.deepEqual({ status, cached }, { status: 0, cached: ["tool-1.0"] }, said);
});

const refusals = [
  // It would still unpack and run: only the time in its header differs.
  ["another hash", (response, archive) => send(response, archive.fill(1, 4, 8)), /pinned SHA-256/],
  ["a missing file", (response) => response.writeHead(404).end(), /404/],
  ["a host that never answers", () => {}, /curl: \(28\)/],
  ["a download that stalls", (response, archive) => response.write(archive.subarray(0, 20)), /curl: \(28\)/],
  ["a host that refuses", undefined, /curl: \(7\)/],
];
for (const [name, answer, reason] of refusals) {
  test(`after ${name}, nothing is run or kept`, async (t) => {
    const { status, said, ran, cached } = await install(t, { answer });
    assert.deepEqual({ status, ran, cached }, { status: 1, ran: false, cached: [] });
    assert.match(said, reason);
  });
}

test("an archive without a pinned hash is not asked for", async (t) => {
  const { status, requests } = await install(t, { answer: send, pinnedName: "another.tar.gz" });
  assert.deepEqual({ status, requests }, { status: 1, requests: 0 });
});

test("a program that does not run here is not kept", async (t) => {
  const { status, cached } = await install(t, { answer: send, program: "exit 126" });
  assert.deepEqual({ status, cached }, { status: 1, cached: [] });
});

test("both tools have a hash for each platform, at the versions in use", async () => {
  for (const [system, processor] of [["Linux", "x86_64"], ["Linux", "aarch64"], ["Darwin", "x86_64"], ["Darwin", "arm64"]]) {
    const { out } = await shell(`
      uname() { if [ "$1" = -s ]; then echo ${system}; else echo ${processor}; fi; }
      need_wasm_target() { :; }
      find_tool() { false; }
      install_prebuilt() { grep -Ec "^[0-9a-f]{64}  $4$" "$PINNED_HASHES" || true; }
      need_trunk --dev`);
    assert.equal(out, "1\n1\n", `scripts/lib/prebuilt.sha256 lacks a hash for ${system} on ${processor}`);
  }
});

test("Cargo's options are read from every Rust link of the page", async () => {
  for (const mode of ["dev", "release"]) {
    const { out } = await shell(`site_builds ${mode} <index.html`);
    assert.match(out, /^( --bin="[^"]+" --profile="[^"]+" --features="[^"]+" --no-default-features\n){2,}$/);
  }
});
