"""Builds the package for pip (PEP 517) with CMake and the standard library, so that nothing is downloaded.

HEARSAY_CMAKE_ARGS adds arguments for CMake. HEARSAY_BUILD_DIR names a build folder to keep; one that is
configured already is built as it stands.
"""

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
SDIST_PARTS = "CMakeLists.txt README.md cmake docs include packaging pyproject.toml python scripts src".split()


def version() -> str:
    found = re.search(r"project\(hearsay VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text("utf-8"))
    assert found is not None
    return found[1]


def metadata() -> bytes:
    project = tomllib.loads((SOURCE / "pyproject.toml").read_text("utf-8"))["project"]
    return (
        f"Metadata-Version: 2.1\nName: {project['name']}\nVersion: {version()}\n"
        f"Summary: {project['description']}\nRequires-Python: {project['requires-python']}\n"
    ).encode()


def cmake(*arguments: str) -> None:
    if shutil.which("cmake") is None or subprocess.run(["cmake", *arguments], check=False).returncode != 0:
        sys.exit(
            "hearsay could not be built with CMake. On Debian, run scripts/setup in its checkout, "
            "and install pybind11-dev and python3-dev."
        )


def configure(folder: Path) -> None:
    options = ["-DHEARSAY_PYTHON=ON", "-DHEARSAY_MPI=OFF", "-DHEARSAY_INSTALL=OFF"]
    given = shlex.split(os.environ.get("HEARSAY_CMAKE_ARGS", ""))
    cmake("-S", str(SOURCE), "-B", str(folder), f"-DPython3_EXECUTABLE={sys.executable}", *options, *given)


def compile_extension(folder: Path) -> Path:
    if not any((folder / made).exists() for made in ("Makefile", "build.ninja")):
        configure(folder)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    cmake("--build", str(folder), "--target", "hearsay_python", "--parallel", jobs)
    extension = folder / "python" / "hearsay" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"
    if not extension.exists():
        sys.exit(f"{folder} is configured for another Python. Set HEARSAY_BUILD_DIR to a new folder, or unset it.")
    return extension


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    files = {f"hearsay/{path.name}": path.read_bytes() for path in sorted((SOURCE / "python/hearsay").glob("*.*"))}
    with tempfile.TemporaryDirectory() as scratch:
        extension = compile_extension(Path(os.environ.get("HEARSAY_BUILD_DIR") or scratch))
        files[f"hearsay/{extension.name}"] = extension.read_bytes()
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    info = f"hearsay-{version()}.dist-info"
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: hearsay\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = f"hearsay-{version()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    """Without this, pip would compile the library just to learn its version."""
    info = Path(metadata_directory) / f"hearsay-{version()}.dist-info"
    info.mkdir()
    (info / "METADATA").write_bytes(metadata())
    return info.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    root = f"hearsay-{version()}"
    with tarfile.open(Path(sdist_directory) / f"{root}.tar.gz", "w:gz") as archive:
        for part in SDIST_PARTS:
            archive.add(SOURCE / part, f"{root}/{part}", filter=lambda e: None if "__pycache__" in e.name else e)
        entry = tarfile.TarInfo(f"{root}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{root}.tar.gz"
