fn main() {
    #[cfg(target_arch = "wasm32")]
    slotwise::web::run_paste_reader();
}
