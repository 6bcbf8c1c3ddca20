//! `ulcz completions` and `ulcz man`.

use std::io::Write;

use anyhow::Result;
use clap_mangen::Man;

use crate::io::Output;

pub fn completions(mut cli: clap::Command, shell: clap_complete::Shell) -> Result<()> {
    // The generator panics if a write fails, so it writes to memory first.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut cli, "ulcz", &mut script);
    write(&script)
}

/// One page, with a section for each command.
pub fn man_page(cli: clap::Command) -> Result<()> {
    let mut cli = cli.disable_help_subcommand(true);
    cli.build();
    let (main, mut page) = (Man::new(cli.clone()), Vec::new());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_options_section(&mut page)?;
    write_examples(&mut page, &cli)?;
    for command in cli.get_subcommands() {
        // The general options are listed once, at the top.
        let hide_general = |argument: clap::Arg| {
            if argument.is_global_set() || argument.get_id() == "help" {
                argument.hide(true)
            } else {
                argument
            }
        };
        let (man, mut section) = (Man::new(command.clone().mut_args(hide_general)), Vec::new());
        man.render_synopsis_section(&mut section)?;
        man.render_description_section(&mut section)?;
        man.render_options_section(&mut section)?;
        writeln!(page, ".SH \"ULCZ {}\"", command.get_name().to_uppercase())?;
        // The command's own headings become paragraphs of its section.
        for line in String::from_utf8(section)?.lines() {
            writeln!(page, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
        write_examples(&mut page, command)?;
    }
    write(&page)
}

fn write_examples(page: &mut Vec<u8>, command: &clap::Command) -> Result<()> {
    if let Some(examples) = command.get_after_help() {
        writeln!(page, ".PP\n.nf\n{}\n.fi", examples.to_string().replace('-', "\\-"))?;
    }
    Ok(())
}

fn write(text: &[u8]) -> Result<()> {
    let mut out = Output::standard()?;
    out.write_all(text)?;
    out.commit()
}
