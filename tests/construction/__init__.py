"""The source of tests/conformance: each file, and its reading as worked out from the rules.

Nothing here imports touchstone. After a change, run `python -m tests.construction`.
"""

import json

from . import invalid, tolerated, valid


def files():
    """The suite's bytes, by path."""
    result = {}
    for kind, module in (("valid", valid), ("tolerated", tolerated), ("invalid", invalid)):
        for topic in module.TOPICS:
            for name, rule, content, expected in topic():
                path = f"{kind}/{topic.__name__.replace('_', '-')}/{name}"
                assert path not in result, path
                result[path] = content if isinstance(content, bytes) else content.encode()
                entries = {"rule": rule, **expected}.items()
                lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in entries)
                result[f"{path}.json"] = ("{\n" + ",\n".join(lines) + "\n}\n").encode()
    return result
