"""Builds the package with the built command inside. This is a build backend in the sense of PEP 517.

setuptools would do, but pip downloads it for each build, and so could not install from this folder with no network.
"""

from __future__ import annotations

import base64
import hashlib
import io
import json
import tarfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
COMMAND = "pepcert/_command"

METADATA = """\
Metadata-Version: 2.1
Name: pepcert
Version: {version}
Summary: {description}
License: {license}
Requires-Python: >=3.9
Requires-External: node (>=20)

The manual is docs/python.md, in pepcert's repository and in its npm package.
"""
WHEEL = b"Wheel-Version: 1.0\nGenerator: pepcert\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
ENTRY_POINTS = b"[console_scripts]\npepcert = pepcert.__main__:main\n"


def _command() -> dict[str, Path]:
    """The command's files, by their places in the package."""
    # A source archive has them in place already.
    if (HERE / COMMAND).is_dir():
        return {path.relative_to(HERE).as_posix(): path for path in (HERE / COMMAND).rglob("*") if path.is_file()}
    dist = ROOT / "dist"
    modules = (folder / "node_modules/ml-matrix" for folder in (ROOT, *ROOT.parents))
    matrix = next((folder for folder in modules if folder.is_dir()), None)
    # The page is the last file that the build writes.
    if matrix is None or not (dist / "page.html").is_file():
        raise SystemExit("pepcert's command is not built. Run npm ci in a clone, and then pip install ./clients/python")
    files = {
        **{f"cli/{path.name}": path for path in dist.glob("cli/*.cjs")},
        **{name: dist / name for name in ("gallery.json", "page.html", "THIRD-PARTY-LICENSES.txt")},
        "node_modules/ml-matrix/index.js": matrix / "matrix.js",
        "node_modules/ml-matrix/LICENSE": matrix / "LICENSE",
        "LICENSE": ROOT / "LICENSE",
    }
    return {f"{COMMAND}/{name}": path for name, path in files.items()}


def _package() -> dict[str, bytes]:
    own = {f"pepcert/{path.name}": path for path in (HERE / "pepcert").iterdir() if path.is_file()}
    files = {name: path.read_bytes() for name, path in sorted({**own, **_command()}.items())}
    if f"{COMMAND}/package.json" not in files:
        # Without this, Node would take the kind of its modules from a package.json of the user's.
        about = json.loads((ROOT / "package.json").read_bytes())
        kept = {key: about[key] for key in ("name", "version", "description", "license")}
        files[f"{COMMAND}/package.json"] = json.dumps({**kept, "type": "commonjs"}).encode()
        files[f"{COMMAND}/node_modules/ml-matrix/package.json"] = b'{"type": "commonjs"}'
    return files


def _about(files: dict[str, bytes]) -> tuple[str, bytes]:
    about = json.loads(files[f"{COMMAND}/package.json"])
    return f"pepcert-{about['version']}", METADATA.format(**about).encode()


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    files = _package()
    name, metadata = _about(files)
    info = f"{name}.dist-info"
    files[f"{info}/LICENSE"] = files[f"{COMMAND}/LICENSE"]
    files[f"{info}/METADATA"] = metadata
    files[f"{info}/WHEEL"] = WHEEL
    files[f"{info}/entry_points.txt"] = ENTRY_POINTS
    files[f"{info}/RECORD"] = ("".join(_record(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()
    path = Path(wheel_directory, f"{name}-py3-none-any.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for place, content in files.items():
            entry = zipfile.ZipInfo(place)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = _package()
    name, files["PKG-INFO"] = _about(files)
    files.update({own: (HERE / own).read_bytes() for own in ("pyproject.toml", "backend.py")})
    path = Path(sdist_directory, f"{name}.tar.gz")
    with tarfile.open(path, "w:gz", format=tarfile.PAX_FORMAT) as archive:
        for place, content in files.items():
            entry = tarfile.TarInfo(f"{name}/{place}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return path.name
