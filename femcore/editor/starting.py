"""What a new model starts from, and the lists that the page offers."""

from femcore.editor.pictures import show
from femcore.editor.source import Plain, data_of
from femcore.model.profiles import catalogue
from femcore.model.writing import to_json
from femcore.templates.catalogue import TEMPLATES
from femcore.templates.options import PARAMETERS

_BLANK = """\
units = { force = "kN", length = "m" }

[sections]
steel = { profile = "IPE 300", material = "S355" }

[nodes]

[members]

[supports]
"""


def choices(as_json: bool = False) -> Plain:
    options = [
        {
            "name": name,
            "group": option.metadata["group"],
            "meaning": option.metadata["meaning"],
            "default": option.default,
            "is_switch": isinstance(option.default, bool),
        }
        for name, option in PARAMETERS.items()
    ]
    return {
        "blank": to_json(data_of(_BLANK)) if as_json else _BLANK,
        "templates": {name: template._asdict() for name, template in TEMPLATES.items()},
        "options": options,
        "profiles": list(dict.fromkeys(profile.name for profile in catalogue().values())),
    }


def template(name: str, options: dict[str, str | bool], as_json: bool = False) -> Plain:
    """The text that `femcore new` writes, and its picture."""
    from femcore.templates.hall import compose

    hall = compose(name, {key: value for key, value in options.items() if value != ""})
    text = to_json(hall.data) if as_json else hall.text
    return show(text, "layout") | {"text": text, "warnings": hall.warnings}
