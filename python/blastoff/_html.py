"""A result as tables and figures, for a notebook. Every value is escaped."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Mapping
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pyarrow

SHOWN_ROWS = 8
SECTION_KEYS = ("title", "note", "figures", "tables")
# The answers of these have nothing to do with the study's targets and stations.
WITHOUT_MAP = ("design", "plan", "compare")


def render(
    stage: str, text: str, record: Mapping[str, Any], page: Any, table: pyarrow.Table | None
) -> str:
    """The answer in words, then the figures and tables of its `page` of the report."""
    if page and "html" in page:
        source = escape(page["html"])
        return (
            f'<iframe sandbox="allow-scripts" srcdoc="{source}" title="Blastoff report" '
            'style="width:100%;height:720px;border:0"></iframe>'
        )
    decisions = page["decisions"] if page else []
    parts = [_decision(**decision) for decision in decisions]
    printed = f'<pre style="white-space:pre-wrap">{escape(text)}</pre>'
    parts.append(_folded("As the command prints it", printed) if decisions else printed)
    values = [(key, _cell(value)) for key, value in record.items() if _is_short(value)]
    if values:
        parts.append(_folded("Attributes", _table(["attribute", "value"], values), table is None))
    if table is not None:
        rows = [map(_cell, row.values()) for row in table.slice(0, SHOWN_ROWS).to_pylist()]
        title = f"The first {len(rows)} of its table's {table.num_rows:,} rows"
        parts.append(_folded(title, _table(table.column_names, rows), not decisions))
    if page and stage not in WITHOUT_MAP:
        parts.append(_section("The map", "", [page["map"]], []))
    for section in page["sections"] if page else []:
        if section["title"] != "Inputs":
            parts.append(_section(*(section[key] for key in SECTION_KEYS)))
    # The classes keep MathJax from reading a name with dollar signs as a formula.
    classes = "tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}" style="max-width:1000px">{"".join(parts)}</div>'


def _decision(question: str, answer: str, detail: str, confidence: str) -> str:
    return (
        f"<p>{escape(question)}<br><b style='font-size:1.3em'>{escape(answer)}</b></p>"
        f"<p>{escape(detail)}</p><p><b>How sure:</b> {escape(confidence)}</p>"
    )


def _section(title: str, note: str, figures: list[Any], tables: list[Any]) -> str:
    parts = [f"<h4>{escape(title)}</h4>", f"<p>{escape(note)}</p>" if note else ""]
    parts += [_figure(figure["name"], figure["caption"], figure["svg"]) for figure in figures]
    for table in tables:
        parts.append(
            _folded(table["title"], _table(table["header"], table["rows"]), len(tables) < 3)
        )
    return "".join(parts)


def _figure(name: str, caption: str, svg: str) -> str:
    # As an image, so that its styles and ids cannot clash with those of other cells.
    source = base64.b64encode(svg.encode()).decode()
    width = "100%" if name == "map" else "470px"
    return (
        f'<figure style="display:inline-block;vertical-align:top;margin:6px 12px 6px 0;'
        f'width:{width};max-width:100%"><img src="data:image/svg+xml;base64,{source}" '
        f'alt="{escape(caption)}" style="width:100%;background:#fff">'
        f"<figcaption><small>{escape(caption)}</small></figcaption></figure>"
    )


def _folded(title: str, html: str, is_open: bool = False) -> str:
    return f"<details{' open' * is_open}><summary>{escape(title)}</summary>{html}</details>"


def _table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    def row(cells: Iterable[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(row(cells, "td") for cells in rows)
    return (
        '<div style="overflow-x:auto">'
        f"<table><thead>{row(header, 'th')}</thead><tbody>{body}</tbody></table></div>"
    )


def _is_short(value: object) -> bool:
    if isinstance(value, list):
        return 0 < len(value) <= SHOWN_ROWS and not isinstance(value[0], list | dict)
    return value is not None and not isinstance(value, dict)


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_cell, value))
    return "" if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)
