// wasm-bindgen writes worker.js during the build.
export default function init(): Promise<unknown>;
