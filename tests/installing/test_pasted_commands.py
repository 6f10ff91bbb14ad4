"""A block of commands holds only what can be pasted."""

import re
from pathlib import Path

from lanchester_build.notebooks import read

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"```(?:sh|bash|shell|console)\n(.*?)```", re.DOTALL)


def test_no_command_has_a_comment():
    """To a Mac's zsh, and to cmd.exe, a # is one more argument."""
    pages = [
        path for place in ("", "docs", "book", "tools/*") for path in ROOT.glob(f"./{place}/*.md")
    ]
    texts = [path.read_text("utf-8") for path in pages]
    texts += [cell.source for path in ROOT.glob("book/*.ipynb") for cell in read(path).cells]
    commands = [
        line for text in texts for block in BLOCK.findall(text) for line in block.split("\n")
    ]
    assert "make book" in commands and "lanchester book ." in commands
    assert [command for command in commands if "#" in command] == []
