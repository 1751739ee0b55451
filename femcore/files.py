"""Writing a file whole or not at all."""

import contextlib
import os
import shutil
from pathlib import Path

from femcore.errors import ModelError


def write_atomically(path: str | os.PathLike[str], data: bytes | str, overwrite: bool = True) -> None:
    """Write `data` (text as UTF-8) so that a reader, or a failure, never finds half a file."""
    try:
        content = data.encode() if isinstance(data, str) else data
        target = Path(path)
        if target.is_dir():
            raise ModelError(f"{path}: this is a folder. Give the name of a file.")
        if target.exists() and not target.is_file():
            target.write_bytes(content)  # a device or a pipe must not be replaced by a file
        else:
            _write_beside_and_move(Path(os.path.realpath(target)), content, overwrite)
    except FileExistsError:
        raise ModelError(f"{path}: the file exists already. Choose another name, or ask to overwrite it.") from None
    except FileNotFoundError:
        raise ModelError(f"{path}: its folder does not exist. Create the folder, or choose another.") from None
    except (OSError, ValueError) as error:
        raise unwritable(path, error) from None


def unwritable(path: str | os.PathLike[str], error: Exception) -> ModelError:
    cause = getattr(error, "strerror", None) or error
    # Windows answers alike for a file that another program holds open and for one that is protected.
    held = isinstance(error, PermissionError) and os.path.isfile(path)
    cure = "If it is open in Excel or another program, close it. Otherwise check" if held else "Check the name, and"
    return ModelError(f"{path}: cannot be written ({cause}). {cure} the right to write there.")


def _write_beside_and_move(target: Path, content: bytes, overwrite: bool) -> None:
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if overwrite:
            with contextlib.suppress(OSError):
                shutil.copymode(target, draft)
            draft.replace(target)
        else:
            _move_unless_taken(draft, target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _move_unless_taken(draft: Path, target: Path) -> None:
    try:
        os.link(draft, target)  # checks and creates in one step
    except FileExistsError:
        raise
    except OSError:  # a file system without hard links: claim the name first
        target.touch(exist_ok=False)
        draft.replace(target)
