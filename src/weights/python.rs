//! Turns what Python prints of a `Counter`, a `dict` or a list of tuples into JSON.

use std::{iter::Peekable, str::Chars};

/// The same values as JSON, on the same lines; `None` if the text is not such a literal.
pub(super) fn to_json(text: &str) -> Option<String> {
    let (mut json, mut chars) = (String::with_capacity(text.len()), text.chars().peekable());
    // What stands for each bracket that is still open: nothing, for that of `Counter(`.
    let mut closers = Vec::new();
    while let Some(c) = chars.next() {
        match c {
            '\'' | '"' => json += &serde_json::to_string(&string(&mut chars, c)?).ok()?,
            '(' | '[' | '{' => {
                json.push(if c == '{' { '{' } else { '[' });
                closers.push(if c == '{' { "}" } else { "]" });
            }
            ')' | ']' | '}' => {
                let end = json.trim_end().len();
                if json[..end].ends_with(',') {
                    json.remove(end - 1);
                }
                json += closers.pop()?;
            }
            ',' | ':' | ' ' | '\t' | '\r' | '\n' => json.push(c),
            _ => {
                let is_inside = |c: &char| c.is_ascii_alphanumeric() || "_.+-".contains(*c);
                let rest = std::iter::from_fn(|| chars.next_if(is_inside));
                let word: String = [c].into_iter().chain(rest).collect();
                match chars.peek() {
                    Some('(') if c.is_ascii_alphabetic() => {
                        chars.next();
                        closers.push("");
                    }
                    Some('\'' | '"') if word == "b" || word == "u" => {}
                    Some(':') => json += &serde_json::to_string(&word).ok()?,
                    _ => json += word.parse::<f64>().is_ok().then_some(&word)?,
                }
            }
        }
    }
    closers.is_empty().then_some(json)
}

/// Reads on to the closing quote.
fn string(chars: &mut Peekable<Chars>, quote: char) -> Option<String> {
    let mut text = String::new();
    loop {
        text.push(match chars.next()? {
            c if c == quote => return Some(text),
            '\n' => return None,
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'x' => code_point(chars, 2)?,
                'u' => code_point(chars, 4)?,
                'U' => code_point(chars, 8)?,
                c @ ('\\' | '\'' | '"') => c,
                _ => return None,
            },
            c => c,
        });
    }
}

fn code_point(chars: &mut Peekable<Chars>, digits: usize) -> Option<char> {
    char::from_u32(u32::from_str_radix(&chars.take(digits).collect::<String>(), 16).ok()?)
}
