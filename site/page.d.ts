// wasm-bindgen writes page.js during the build.
export default function init(): Promise<unknown>;
