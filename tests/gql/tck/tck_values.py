"""The TCK's notation for values, and json-graph's, both read into one form that can be compared."""

import json
import re

TOKEN = re.compile(r"""\s*('(?:[^'\\]|\\.)*'|`[^`]*`|<-|->"""
                   r"|-?(?:\d*\.?\d+(?:[eE][-+]?\d+)?|Inf)|\w+|\S)", re.S)
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f"}
WORDS = {"null": None, "true": True, "false": False,
         "NaN": "NaN", "Inf": "Infinity", "-Inf": "-Infinity"}
TIME = re.compile(r"(.*\dT|)(\d\d:\d\d)(?::(\d\d)(\.\d+)?)?(Z|[-+]\d\d:\d\d)?")


def parse(text):
    """As json-graph would give the value, but with no ids."""
    tokens = TOKEN.findall(text)[::-1]
    value = _value(tokens)
    assert not tokens, f"cannot read {text}"
    return value


def _take(tokens, token):
    found = bool(tokens) and tokens[-1] == token
    if found:
        tokens.pop()
    return found


def _until(tokens, end, read):
    items = []
    while not _take(tokens, end):
        items.append(read(tokens))
        _take(tokens, ",")
    return items


def _entry(tokens):
    key = tokens.pop().strip("`")
    assert _take(tokens, ":")
    return key, _value(tokens)


def _filler(tokens, end):
    labels = []
    while _take(tokens, ":"):
        labels.append(tokens.pop().strip("`"))
    properties = {} if tokens[-1] == end else _value(tokens)
    assert _take(tokens, end)
    return labels, properties


def _path(tokens):
    nodes, edges = [_value(tokens)], []
    while not _take(tokens, ">"):
        backwards = tokens.pop() == "<-"
        edges.append({**_value(tokens), "backwards": backwards})
        tokens.pop()
        nodes.append(_value(tokens))
    return {"type": "path", "nodes": nodes, "edges": edges}


def _value(tokens):
    token = tokens.pop()
    if token == "(":
        labels, properties = _filler(tokens, ")")
        return {"type": "node", "labels": labels, "properties": properties}
    if token == "[" and tokens[-1] == ":":
        labels, properties = _filler(tokens, "]")
        return {"type": "edge", "label": labels[0], "properties": properties}
    if token == "[":
        return _until(tokens, "]", _value)
    if token == "{":
        return dict(_until(tokens, "}", _entry))
    if token == "<":
        return _path(tokens)
    if token[0] == "'":
        return re.sub(r"\\(.)", lambda found: ESCAPES.get(found[1], found[1]), token[1:-1])
    if token in WORDS:
        return WORDS[token]
    return int(token) if re.fullmatch(r"-?\d+", token) else float(token)


def _time(text):
    """The TCK leaves out seconds that are 0, which XSD never does, and pads their fraction."""
    found = TIME.fullmatch(text)
    if not found:
        return text
    day, minutes, seconds, fraction, zone = found.groups("")
    return f"{day}{minutes}:{seconds or '00'}{fraction.rstrip('0').rstrip('.')}{zone}"


def spell(value, sorts_lists=False):
    """A text that two values share only if the TCK takes them to be the same."""
    def each(values):
        return [spell(item, sorts_lists) for item in values]

    if isinstance(value, list):
        return f"[{', '.join(sorted(each(value)) if sorts_lists else each(value))}]"
    if isinstance(value, float):
        return repr(value + 0.0)  # -0.0 equals 0.0
    if not isinstance(value, dict):
        return json.dumps(_time(value) if isinstance(value, str) else value, ensure_ascii=False)
    if value.get("type") == "node" and "labels" in value:
        return f"({':'.join(sorted(value['labels']))} {spell(value['properties'], sorts_lists)})"
    if value.get("type") == "edge" and "label" in value:
        return f"[:{value['label']} {spell(value['properties'], sorts_lists)}]"
    if value.get("type") == "path" and "nodes" in value:
        text = spell(value["nodes"][0], sorts_lists)
        for before, edge, after in zip(value["nodes"], value["edges"], value["nodes"][1:]):
            backwards = edge["backwards"] if "backwards" in edge else edge["start"] != before["id"]
            text += ("<-{}-{}" if backwards else "-{}->{}").format(*each([edge, after]))
        return f"<{text}>"
    entries = sorted(zip(value, each(value.values())))
    return "{" + ", ".join(f"{json.dumps(key)}: {item}" for key, item in entries) + "}"
