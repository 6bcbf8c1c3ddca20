//! Options of every command.

use clap::Args;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "General options")]
pub struct Common {
    /// Print no progress and no summary
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Use up to N threads; 0 is one for each core
    #[arg(short = 'T', long, value_name = "N", default_value_t = 0, global = true)]
    pub threads: usize,
    /// Read input, never map it into memory
    #[arg(long, global = true)]
    pub no_mmap: bool,
}
