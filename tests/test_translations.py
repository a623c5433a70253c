"""Both languages are complete, wherever a phrase is defined."""

import ast
import re
from pathlib import Path
from string import Formatter

ROOT = Path(__file__).parents[1]
SOURCES = {path: path.read_text(encoding="utf-8") for top in ("pycore", "web") for path in (ROOT / top).rglob("*.py")}
PHRASES = [
    (f"{path.name}:{node.lineno}", *(argument.value for argument in node.args))
    for path, source in SOURCES.items()
    for node in ast.walk(ast.parse(source))
    if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Phrase"
    if len(node.args) == 2 and all(isinstance(argument, ast.Constant) for argument in node.args)
]


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_both_languages_take_the_same_values():
    assert len(PHRASES) > 100
    assert [place for place, english, chinese in PHRASES if placeholders(english) != placeholders(chinese)] == []


def test_no_english_sentence_stands_in_for_chinese():
    def untranslated(english, chinese):
        return re.search(r"[a-z]{3,} [a-z]{3,}", re.sub(r"{.*?}", "", english)) and not re.search("[一-鿿]", chinese)

    assert [place for place, english, chinese in PHRASES if untranslated(english, chinese)] == []


def test_no_phrase_is_left_unused():
    everything = "\n".join(SOURCES.values())
    # These catalogues are also looked up by names that are put together, or by the page script.
    looked_up = set(re.findall(r"(?:getattr|vars)\((\w+)", everything))
    unused = [
        f"{catalogue.name}.{line.targets[0].id}"
        for source in SOURCES.values()
        for catalogue in ast.walk(ast.parse(source))
        if isinstance(catalogue, ast.ClassDef) and catalogue.name not in looked_up
        for line in catalogue.body
        if isinstance(line, ast.Assign) and getattr(getattr(line.value, "func", None), "id", None) == "Phrase"
        if f"{catalogue.name}.{line.targets[0].id}" not in everything
    ]
    assert unused == []
