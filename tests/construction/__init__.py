"""The source of tests/conformance: each file, and its reading as worked out from the rules.

Nothing here imports touchstone. After a change, run `python -m tests.construction`.
"""

import json

from . import data, dialects, general, keywords, option_line, tolerated
from .clauses import CLAUSES


def files():
    """The suite's bytes, by path."""
    result = {}
    for module in (general, option_line, keywords, data, tolerated, dialects):
        for topic in module.TOPICS:
            for name, rule, content, expected in topic():
                kind = "invalid" if "code" in expected else "valid"
                kind = {tolerated: "tolerated", dialects: "dialects"}.get(module, kind)
                path = f"{kind}/{topic.__name__.replace('_', '-')}/{name}"
                assert path not in result, path
                result[path] = content if isinstance(content, bytes) else content.encode()
                about = {"rule": rule} if module is dialects else _citation(rule)
                result[f"{path}.json"] = _json(about | expected).encode()
    return result


def _citation(name):
    clause = CLAUSES[name]
    where = {"name": name, "section": clause.section, "page": clause.page}
    return {"rule": clause.rule, "clause": where, "versions": clause.versions}


def _json(entries):
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
