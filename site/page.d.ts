// wasm-bindgen writes page.js during the build.
export default function init(options?: { module_or_path: Promise<Response> }): Promise<unknown>;
