//! Tells the crate whether it is optimized for speed, which no built-in `cfg` says.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "2" && level != "3") {
        println!("cargo::rustc-cfg=unoptimized");
    }
}
