//! `wasm-bindgen --target web`, on the library that the official command uses.
//!
//! That command's crate also holds a test runner, with an HTTP server and a TLS client, and so takes
//! several times as long to compile.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder, name] = arguments.as_slice() else {
        bail!("usage: unfold-bindgen MODULE.wasm OUTPUT-FOLDER OUTPUT-NAME");
    };
    Bindgen::new()
        .web(true)?
        .input_path(module)
        .out_name(&name.to_string_lossy())
        .typescript(true)
        .omit_default_module_path(false)
        .generate(folder)
}
