"""Messages are written once, for the command line. On a page, their advice names the page's own controls."""

import re

_MATCH = "under Match columns"
_REWORDED = [
    (re.compile(pattern, re.DOTALL), words)
    for pattern, words in (
        (r"Name it after its table, or give --as .*", f"Choose its table {_MATCH}"),
        (r"save this as mapping\.toml.*", f"match it by hand {_MATCH}"),
        (r"A file for --mapping can name one for all its rows.*", f"Name one for all its rows {_MATCH}"),
        (r"give --as (\w+)", rf"choose the table \1 {_MATCH}"),
        (r'(?:give|pass it over with) --ignore(?: "[^"]*")?', f"ignore it {_MATCH}"),
        (r'with --ignore "[^"]*"', f"by ignoring it {_MATCH}"),
        (r"or --ignore (one|the first)", rf"\1, or ignore it {_MATCH}"),
        (r" \(--(?:decimal|dates) \w+\)", ""),
        (r"Give the option that is right", "Say which under Decimals or Dates"),
        (r"with --encoding", "under Code page"),
        (r": --replace ", ": replacing "),
        (r" `plenish init` writes [^.]*\.?", ""),
        (r"with --replace", "with “Replace these tables” ticked"),
        (r"Run `plenish plan FOLDER`, or try `plenish demo`", "Upload your data first"),
        (r"([Rr])un `(?:plenish )?plan(?: --full)?`", r"\1un the plan on the page Activity"),
        (r"run `plenish retry`", "retry the event"),
        (r"run `plenish sync` with --accept-loss", "tick “Let a table lose most of its rows”"),
        (r"`plenish service`", "The page Performance"),
        (r"Try --lead-time-days", "Try a lead time"),
        (r", or use `plenish calc`, which allows more", ""),
        (r", or raise --max-body-mb", ""),
        (r",? or open them as they are: plenish release.*", "."),
    )
]
_COMMAND = re.compile(r"`plenish \w|: plenish \w|(?<![\w'\"“-])--[a-z]{2,}")


def for_page(message: object) -> str:
    """A later sentence that still names a command or an option is left out."""
    text = str(message)
    if "--" not in text and "plenish " not in text:
        return text
    for pattern, words in _REWORDED:
        text = pattern.sub(words, text)
    first, *rest = re.split(r"(?<=[.;])(?= )", text)
    kept = first + "".join(sentence for sentence in rest if not _COMMAND.search(sentence))
    return f"{kept[:-1]}." if kept.endswith(";") else kept
