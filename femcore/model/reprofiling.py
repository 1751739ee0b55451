"""Changes the profiles in a model file, and nothing else in it."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from femcore.errors import ModelError
from femcore.model.normalising import fold
from femcore.model.writing import to_json


def with_profiles(path: Path, profiles: Mapping[str, str]) -> bytes:
    """The file's content with these profiles, by section. TOML keeps its comments, layout and line ends."""
    import tomlkit

    content = path.read_bytes()
    encoding = "utf-8-sig" if content.startswith(b"\xef\xbb\xbf") else "utf-8"
    try:
        text = content.decode(encoding)
        is_json = text.lstrip().startswith("{")
        document = json.loads(text) if is_json else tomlkit.parse(text)
    except ValueError:
        raise ModelError(
            f"{path}: only plain TOML or JSON in UTF-8 can be rewritten with its comments kept. Save it as that, "
            "or copy the profiles from --dry-run."
        ) from None
    sections = document[_key(document, "sections")]
    for name, profile in profiles.items():
        sections[name][_key(sections[name], "profile")] = profile
    return (to_json(document) if is_json else tomlkit.dumps(document)).encode(encoding)


def _key(table: Mapping[str, Any], wanted: str) -> str:
    return next(key for key in table if fold(key) == wanted)
