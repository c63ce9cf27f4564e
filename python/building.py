"""The build backend (PEP 517). It calls the project's Makefile and packs the result, so pip has nothing to download."""

import base64
import hashlib
import io
import os
import shutil
import subprocess
import sysconfig
import tarfile
import tomllib
import zipfile
from pathlib import Path

PROJECT = tomllib.loads(Path("pyproject.toml").read_text())["project"]
NAME = f"{PROJECT['name']}-{PROJECT['version']}"
BUILD = Path("build/wheel")


def _make(*arguments: str) -> None:
    # A calling make would pass on its own variables.
    environment = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MFLAGS")}
    subprocess.run(["make", f"-j{os.cpu_count() or 1}", f"BUILD={BUILD}", *arguments], env=environment, check=True)


def _metadata() -> bytes:
    lines = [
        "Metadata-Version: 2.2",
        f"Name: {PROJECT['name']}",
        f"Version: {PROJECT['version']}",
        f"Summary: {PROJECT['description']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {package}" for package in PROJECT["dependencies"]),
        "Description-Content-Type: text/markdown",
    ]
    return "\n".join([*lines, "", ""]).encode() + Path(PROJECT["readme"]).read_bytes()


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _build() -> list[Path]:
    """The files of the package."""
    _make(f"PYTHON_HEADERS={sysconfig.get_path('include')}", "CFLAGS=-O3", "python")
    return [path for path in sorted(BUILD.glob("python/cqp/*")) if path.is_file()]


def _write_wheel(wheel_directory: str, files: dict[str, bytes]) -> str:
    """One wheel serves every Python from 3.11 on."""
    tag = "cp311-abi3-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
    info, wheel = f"{NAME}.dist-info", f"{NAME}-{tag}.whl"
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: cqp\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(_record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(wheel_directory, wheel), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, {f"cqp/{path.name}": path.read_bytes() for path in _build()})


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """For `pip install -e` (PEP 660): a package of links, since python/ itself holds more than the package."""
    package = (BUILD / "editable/cqp").resolve()
    shutil.rmtree(package, ignore_errors=True)
    package.mkdir(parents=True)
    for built in _build():
        source = Path("python/cqp", built.name)
        (package / built.name).symlink_to((source if source.exists() else built).resolve())
    return _write_wheel(wheel_directory, {"cqp.pth": os.fsencode(package.parent) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The archive of `make dist`, with the package's metadata."""
    _make("dist")
    name, metadata = f"{NAME}.tar.gz", _metadata()
    with tarfile.open(BUILD / name) as source, tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for member in source:
            archive.addfile(member, source.extractfile(member) if member.isfile() else None)
        entry = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return name
