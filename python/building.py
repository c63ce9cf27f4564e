"""Has setuptools build the extension module with the project's Makefile."""

import os
import subprocess
import sysconfig
from pathlib import Path

from setuptools import Extension
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext

SOURCE_FOLDERS = ["api", "cli", "core", "include", "io", "linalg", "python/extension", "scripts"]


class MakeExtension(build_ext):
    def build_extension(self, ext: Extension) -> None:
        folder = Path("build/wheel")
        headers = sysconfig.get_path("include")
        # A Python from conda brings flags for its own compiler, and a calling make its own variables.
        environment = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MFLAGS")}
        goal = folder / "python/cqp/_library.abi3.so"
        subprocess.run(
            ["make", f"-j{os.cpu_count() or 1}", f"BUILD={folder}", f"PYTHON_HEADERS={headers}", "CFLAGS=-O3", str(goal)],
            env=environment,
            check=True,
        )
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(goal), str(target))

    def get_source_files(self) -> list[str]:
        files = [path for folder in SOURCE_FOLDERS for path in sorted(Path(folder).rglob("*")) if path.is_file()]
        return ["Makefile", "python/building.py", *(str(path) for path in files if path.suffix != ".pyc")]


class StableWheel(bdist_wheel):
    """One wheel serves every Python from 3.11 on."""

    def initialize_options(self) -> None:
        super().initialize_options()
        self.py_limited_api = "cp311"
