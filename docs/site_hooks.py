"""MkDocs hooks that keep links to source files working, although the site holds only the docs folder."""

import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[1]
SOURCE_LINK = re.compile(r"\]\(\.\./(lcgrand/[^)]+)\)")


def on_files(files: Files, config: Any) -> Files:
    """Adds the changelog, and each linked source file as plain text."""
    pages = "".join(page.content_string for page in files.documentation_pages())
    for path in sorted(set(SOURCE_LINK.findall(pages))):
        files.append(File.generated(config, f"source/{path}.txt", abs_src_path=str(ROOT / path)))
    changelog = (ROOT / "CHANGELOG.md").read_text("utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "changelog.md", content=changelog))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    return SOURCE_LINK.sub(r"](source/\1.txt)", markdown).replace("](../CHANGELOG.md", "](changelog.md")
