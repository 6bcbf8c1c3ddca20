//! Building programs against the C header.

use std::io::{self, Write};

use crate::sandbox::Sandbox;

/// Any warning is an error.
pub const STRICT: &str = "-pedantic-errors -Wall -Wextra -Wconversion -Wshadow -Wundef -Werror";

impl Sandbox {
    /// Compiles a C89 program, which may include the sandbox's headers, as `./NAME`.
    #[track_caller]
    pub fn compile(&self, name: &str, program: &str) {
        self.write(&format!("{name}.c"), program);
        self.ok(&format!("cc -std=c89 {STRICT} {name}.c -o {name}"));
    }

    /// Builds `./device` on the header that `ulcz code` writes for these arguments.
    /// `./device send` turns lines into letter text, and `./device receive` turns it back.
    #[track_caller]
    pub fn compile_device(&self, arguments: &str) {
        self.ok(&format!("ulcz code -q {arguments} --format c -fo code.h"));
        self.compile("device", include_str!("c/lines.c"));
    }

    /// Whether these programs are installed. A test that lacks one may pass itself over, unless
    /// `ULCZ_REQUIRE_TOOLS` is set, as it is by `.ci/run`.
    pub fn has_tools(&self, tools: &[&str]) -> bool {
        let is_missing = |tool: &&&str| self.run(&format!("command -v {tool}")).status != Some(0);
        let Some(missing) = tools.iter().find(is_missing) else { return true };
        assert!(std::env::var_os("ULCZ_REQUIRE_TOOLS").is_none(), "{missing} is not installed");
        // The harness would hide what `eprintln!` prints.
        io::stderr()
            .write_all(format!("skipped: {missing} is not installed\n").as_bytes())
            .unwrap();
        false
    }
}
