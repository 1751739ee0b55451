"""Puts the examples and the built kernels into the wheel.

Where the kernels cannot be built, the wheel says why, and femcore compiles them when it runs.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildKernels(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.folder = tempfile.TemporaryDirectory()
        if version == "editable":
            return
        for file in Path(self.root, "examples").iterdir():
            if file.suffix in (".toml", ".py"):
                build_data["force_include"][str(file)] = f"femcore/examples/{file.name}"
        folder, script = Path(self.folder.name), Path(self.root, "build_support", "build_kernels.py")
        # In a process of its own, so that not even a crash of the compiler stops the installation.
        done = subprocess.run([sys.executable, script, folder], capture_output=True, text=True, errors="replace")
        if done.returncode:
            cause = (done.stderr.strip().splitlines() or [f"exit status {done.returncode}"])[-1]
            self.app.display_warning(f"{done.stderr}\nfemcore's kernels were not built, and are compiled on first use.")
            failure = f"they could not be built at installation ({cause[:200]})"
            (folder / "built.json").write_text(json.dumps({"failure": failure}))
        else:
            build_data.update(pure_python=False, infer_tag=True)
        for file in folder.glob("built.json" if done.returncode else "*"):
            build_data["force_include"][str(file)] = f"femcore/kernels/{file.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
