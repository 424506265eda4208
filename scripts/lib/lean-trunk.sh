# shellcheck shell=bash
# Takes out of Trunk 0.21.14 what this site does not use, which is most of its build time. The numbers are lines of
# that release, whose source never changes. `#[cfg(any())]` leaves out the item after it. Sourced by lean.sh.

# usage: edit_in_place FILE SED_SCRIPT
edit_in_place() {
  sed -e "$2" "$1" >"$1.new" && mv "$1.new" "$1"
}

# usage: slim_trunk FOLDER
slim_trunk() (
  cd "$1" || exit
  # Its features, the crates for minifying, downloading, TLS, YAML and host names, and those for its tests.
  edit_in_place Cargo.toml '44,73d; 110,114d; 129,132d; 148,150d; 160,162d; 178,185d; 195,202d; 221,223d; 237,240d
    280s/^/default-features = false/; 281,285d' || exit
  # `url` stands in for the Url of reqwest. Holding idna_adapter at 1.0 keeps its Unicode tables out of the build.
  printf '\n[dependencies.url]\nversion = "2"\n\n[dependencies.idna_adapter]\nversion = "~1.0"\n' >>Cargo.toml
  cat >>src/main.rs <<'END'

fn left_out<T>(feature: &str) -> T {
    eprintln!("this Trunk was built without {feature}; for that, run 'cargo install --locked trunk@0.21.14'");
    std::process::exit(1)
}
END
  edit_in_place src/main.rs '11d' &&
    edit_in_place src/config/models/source/mod.rs '70s/=>.*/=> crate::left_out("YAML"),/' &&
    edit_in_place src/config/types/base_url.rs '1s/reqwest/url/' &&
    edit_in_place src/pipelines/mod.rs '38d; 314s/=>.*/=> crate::left_out("minifiers"),/; 315,318d' &&
    edit_in_place src/processing/minify.rs '18s/.*/& crate::left_out("minifiers") } #[cfg(any())] &/
      51s/.*/& crate::left_out("minifiers") } #[cfg(any())] &/' &&
    edit_in_place src/serve/mod.rs '1d; 24d; 26d; 243s/^/#[cfg(any())]/; 441d; 445s/^/#[cfg(any())]/
      469s/.*/if cfg.proxies.is_empty() { Ok(router) } else { crate::left_out("proxies") }/' &&
    edit_in_place src/tools.rs '508s/^/#[cfg(any())] /
      396s/.*/async fn download<A, B, C>(_: A, _: B, _: C) -> Result<PathBuf> { crate::left_out("downloads") } #[cfg(any())]/'
)
