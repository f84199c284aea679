"""An executed notebook as one HTML file, without its code and with no outside request."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path

import nbformat
from markdown_it import MarkdownIt

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 58rem; margin: 2rem auto; padding: 0 1rem }
img { max-width: 100%; height: auto }
table { border-collapse: collapse; font-size: 0.85rem; margin: 1rem 0 }
th, td { padding: 0.25rem 0.6rem; border-bottom: 1px solid #ddd; vertical-align: top }
pre { background: #f5f5f5; padding: 0.8rem; font-size: 0.8rem; white-space: pre-wrap }
p, li, pre { overflow-wrap: anywhere }
"""


def _blocks(notebook: Path) -> Iterator[str]:
    markdown = MarkdownIt("commonmark", {"html": False})
    for cell in nbformat.read(notebook, as_version=4).cells:
        if "notebook-only" in cell.metadata.get("tags", []):
            continue
        if cell.cell_type == "markdown":
            yield markdown.render(cell.source)
        for output in cell.get("outputs", []):
            bundle = output.get("data", {})
            if "image/png" in bundle:
                alt = escape(output.metadata["image/png"]["alt"])
                yield f'<img width="760" alt="{alt}" src="data:image/png;base64,{bundle["image/png"]}">'
            elif "text/html" in bundle:
                yield bundle["text/html"]
            elif "text/markdown" in bundle:
                yield markdown.render(bundle["text/markdown"])


def as_html(notebook: Path) -> str:
    body = "\n".join(_blocks(notebook))
    heading = re.search("<h1>(.*?)</h1>", body)
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{heading[1] if heading else 'liqmet'}</title>\n<style>{_STYLE}</style>\n"
        f"<body>\n{body}\n</body>\n</html>\n"
    )
