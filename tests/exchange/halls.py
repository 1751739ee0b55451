"""The templates, with so few cases that another program solves them quickly."""

from functools import cache

import femcore
from femcore.model.writing import to_plain
from femcore.results.view import view_of


@cache
def whole(template):
    return getattr(femcore.templates, template.replace("-", "_"))()


def with_few_cases(template):
    """Four of them, from first to last, and their sum."""
    data = to_plain(view_of(whole(template)).data)
    names = list(data["cases"])
    kept = dict.fromkeys(names[step * (len(names) - 1) // 3] for step in range(4))
    cases = {name: {k: v for k, v in data["cases"][name].items() if k in ("self_weight", "loads")} for name in kept}
    for key in ("site", "rules", "envelopes", "limits", "design"):
        data.pop(key, None)
    return femcore.Model.from_dict(
        data | {"cases": cases, "moving": {}, "combinations": {"sum": dict.fromkeys(kept, 1)}}
    )
