"""Telling the format from the content."""

import re

from semigroupoids.formats import mace4
from semigroupoids.formats.json import OBJECTS
from semigroupoids.formats.text import Text

HEAD = 1 << 16

COMMENTS = re.compile(rb"(?:\s++|(?:#|%|//|```)[^\n]*+)*+")
MACE4 = re.compile(rb"^=+ (?:Mace4|MODEL) |^[ \t]*+(?:interpretation\s*+\(|function\(.*\[)", re.M)
AXIOMS = re.compile(rb"^[ \t]*+(?:(?:formulas|clauses)\(\w+\)\.|[^\n%#=]*+=[^\n]*\.[ \t]*$)", re.M)
GAP = re.compile(
    rb"^(?:gap>|return\b|LoadPackage|[ \t]*+\w++ *+:=)|\b(?:IdentityTransformation|ByMultiplicationTable)"
    rb"|\b(?:Transformation|PermList|Semigroup|Monoid|Group|\w+By(?:Generators|MultiplicationTable))\(\s*+[\[(A-Z]",
    re.M,
)
NESTED = re.compile(
    rb"(?:>>> )?(?:\w++ *+= *+)?(?:[\w.]++\(\s*+)?[\[({]\s*+[\[({]|\[\s*+\]|(?:import|from) \w"
)
ROWS = re.compile(rb"(?:\w++ *+= *+)?(?:\[[^\[\]\n]*+\][ ,;]*+|\([0-9, ]++\)[ ,;]*+)++(?:\n|$)")
HEADER = re.compile(rb"\*(?:,| \| )|\| \\\* \||\\begin\{tabular\}")
TITLES = re.compile(rb"(?:[A-Za-z][^\n\[\]=\\|]*+\n\s*+){1,3}(?=\[\s*+\[)")


def detected(text: Text) -> str:
    """The name of a format, or `lists` for brackets that may be of any language. Passes over a title."""
    while (start := _past_comments(text)) == len(text.data) and text.more():
        pass
    while text.data.count(b"\n", start) < 8 and len(text.data) - start < HEAD and not _is_plain(text, start):
        if not text.more():
            break
    head = text.data[start : start + HEAD]
    if HEADER.match(head):  # whose names may look like anything
        return "table"
    if re.match(rb"<[?!A-Za-z]", head) and not head.startswith(b"<NA>"):
        return "mace4" if b"<interps>" in head else "uacalc"
    if OBJECTS.match(head):
        return "json"
    whole = text.data[text.at : start + HEAD]
    if mace4.PORTABLE.match(head) or MACE4.search(whole) or mace4.OTHER_LAYOUT.search(whole):
        return "mace4"
    if GAP.search(re.sub(rb"#[^\n]*", b"", head)):
        return "gap"
    if title := TITLES.match(head):
        text.at = start + title.end()
    if title or NESTED.match(head) or _is_rows(head):
        is_gap = re.search(rb"\.g(?:ap)?(?:\.gz|\.xz|\.bz2)?$", text.name.encode(errors="replace"))
        return "gap" if is_gap or re.search(rb"\] \]\s*+;", text.data) else "lists"
    if AXIOMS.match(head) or b"\nend_of_list." in head:
        raise text.error("this looks like axioms, not structures: `semigroupoids models` finds their models")
    return "table"


def _past_comments(text: Text) -> int:
    comments = COMMENTS.match(text.data, text.at)
    return text.at if comments is None else comments.end()


def _is_plain(text: Text, start: int) -> bool:
    """Whether the first line settles it, so that a slow pipe is not waited for."""
    return bool(OBJECTS.match(text.data, start) or mace4.START.match(text.data, start))


def _is_rows(head: bytes) -> bool:
    """Whether there are lists of numbers, one after another, rather than a header of names such as (1,2)."""
    rows = ROWS.match(head)
    if rows is None or re.search(rb"[A-Za-z]", re.sub(rb"None|null|fail|nil|:n|^\w+ *=", b"", rows[0])):
        return False
    return not re.search(rb"\) +\(|\] +\[", rows[0]) or head[rows.end() :].strip() == b""
