"""The one file that the editor may change, and the draft beside it that keeps unsaved work."""

import codecs
import contextlib
import hashlib
import json
import threading
from pathlib import Path
from typing import Any

from femcore.errors import ModelError
from femcore.files import write_atomically
from femcore.model.limits import MAX_TOML_BYTES
from femcore.model.reading import text_of


class Document:
    """A revision names the file's content. That of a missing file is empty."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.draft = self.path.with_name(f".{path.name}.draft")
        self._lock = threading.Lock()
        if not self.path.parent.is_dir():
            raise ModelError(f"{path}: its folder does not exist. Create the folder, or choose another.")
        self.read()

    def open(self) -> dict[str, Any]:
        return self.read() | {"name": self.path.name, "draft": self._read_draft()}

    def read(self, known: str | None = None) -> dict[str, Any]:
        """Without the text, if the revision is `known`."""
        content = self._content()
        revision = _revision(content)
        return {"revision": revision} | ({} if revision == known else {"text": text_of(content or b"", self.path)})

    def watch(self, known: str) -> dict[str, Any]:
        return self.read(known) | {"has_draft": self.draft.exists()}

    def keep(self, text: str, base: str) -> dict[str, Any]:
        """Keep unsaved text, which began as the revision `base`."""
        with self._lock:
            if text == self.read()["text"]:
                self.draft.unlink(missing_ok=True)
            else:
                if self.draft.is_symlink():
                    self.draft.unlink()
                with contextlib.suppress(OSError):  # the writing that follows says what is wrong
                    self.draft.touch(0o600)
                write_atomically(self.draft, json.dumps({"text": text, "base": base}))
        return {}

    def save(self, text: str, base: str) -> dict[str, Any]:
        """Only over the revision `base`. The file keeps its line ends and its byte order mark."""
        with self._lock:
            before = self._content()
            if before is not None and _revision(before) != base:
                return {"saved": False, **self.read()}
            content = (text.replace("\n", "\r\n") if b"\r\n" in (before or b"") else text).encode()
            if before and before.startswith(codecs.BOM_UTF8):
                content = codecs.BOM_UTF8 + content
            write_atomically(self.path, content, overwrite=before is not None)
            if (draft := self._read_draft()) and draft["text"] == text:
                self.draft.unlink(missing_ok=True)
            return {"saved": True, "revision": _revision(content), "text": text}

    def _content(self) -> bytes | None:
        try:
            with self.path.open("rb") as file:
                content = file.read(MAX_TOML_BYTES + 1)
        except FileNotFoundError:
            return None
        except OSError as error:
            raise ModelError(f"cannot be read ({error.strerror}). Give a file that you may read.") from None
        if len(content) > MAX_TOML_BYTES:
            raise ModelError(f"the editor opens files of up to {MAX_TOML_BYTES >> 20} MiB. Change this one in Python.")
        return content

    def _read_draft(self) -> dict[str, str] | None:
        try:
            draft = json.loads(self.draft.read_bytes())
            return {"text": str(draft["text"]), "base": str(draft["base"])}
        except (OSError, ValueError, KeyError, TypeError):
            return None


def _revision(content: bytes | None) -> str:
    return "" if content is None else hashlib.sha256(content).hexdigest()
