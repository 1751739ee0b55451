"""Reads the examples of a page, so that a picture shows what the reader has typed."""

import re
import shlex
from pathlib import Path

DOCS = Path(__file__).parents[1]


def code_blocks(page: Path) -> list[tuple[str, str]]:
    """The language, with any word after it, and the text of each block."""
    return re.findall(r"^```(\w[\w ]*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def commands(text: str) -> list[list[str]]:
    """The words of each command in a block of shell commands."""
    lines = text.replace("\\\n", " ").splitlines()
    return [words for line in lines if (words := shlex.split(line.split(" #")[0]))]


def first_command(page: str, *start: str) -> list[str]:
    listed = (words for language, text in code_blocks(DOCS / page) if language == "sh" for words in commands(text))
    return next(words for words in listed if words[: len(start)] == list(start))


def model_file(page: str, name: str) -> str:
    return next(text for _, text in code_blocks(DOCS / page) if text.startswith(f"# {name}\n"))
