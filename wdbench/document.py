"""Puts an experiment's Markdown between its two markers in docs/performance.md."""

import re
from pathlib import Path


def write_section(document: Path, name: str, markdown: str) -> None:
    """Replaces the section `name`, or adds it at the end. The prose around it stays."""
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    section = f"{begin}\n{markdown.strip()}\n{end}"
    text = document.read_text("utf-8") if document.exists() else ""
    text, found = re.subn(f"{begin}.*?{end}", lambda _: section, text, flags=re.DOTALL)
    document.write_text(text if found else f"{text}\n{section}\n", "utf-8")
