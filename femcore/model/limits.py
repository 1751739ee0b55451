"""Limits on input, well above real use, so that a runaway model is refused quickly."""

from femcore.errors import ModelError

MAX_JSON_BYTES = 64 * 2**20
MAX_TOML_BYTES = 16 * 2**20  # TOML is much slower to read
MAX_NESTING = 32
MAX_MEMBERS = 2_000_000
MAX_NODES = 2 * MAX_MEMBERS
MAX_STATIONS = 100_000
MAX_LISTED_STATIONS = 25_000_000  # in one dictionary of results, where each takes some 250 bytes
MAX_CASE_ENTRIES = 20_000_000  # cases times nodes, members or combinations, which are held as full arrays
MAX_WHEELS = 500
MAX_GENERATED_COMBINATIONS = 10_000  # in a list; more are only numbered
MAX_NUMBERED_COMBINATIONS = 10**18
MAX_CLASSIFIED_CASES = 500
MAX_MODE_IMPERFECTIONS = 50
MAX_RESTRAINTS_ON_A_MEMBER = 1_000
MAX_INSIDE_PRESSURES = 10
MAX_QUANTITY_CHARACTERS = 100
MAX_EXPRESSION_CHARACTERS = 1_000
MAX_PARAMETERS = 1_000


def check_count(place: str, count: int, limit: int, what: str, cure: str) -> None:
    if count > limit:
        raise ModelError(f"{place}: {count:,} {what} are more than the limit of {limit:,}. {cure}")
