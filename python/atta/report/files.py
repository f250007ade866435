"""Writes a report's files, all or none, and replaces only those of an earlier report."""

import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

import h5py

PAGE_START = '<!doctype html><html lang="en"><meta charset="utf-8">'
FIGURE_MAKER = "atta-report"


def is_figure(path: Path) -> bool:
    with path.open("rb") as file:
        return f"tEXtSoftware\0{FIGURE_MAKER}".encode() in file.read(200)


def _is_page(path: Path) -> bool:
    with path.open("rb") as file:
        return (
            file.read(len(PAGE_START)) == PAGE_START.encode()
            and b'<div class="atta">' in file.read()
        )


def check_output(path: Path, overwrite: bool) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise FileExistsError(f"{path}: cannot be written: it is not a plain file")
    if h5py.is_hdf5(path):
        raise FileExistsError(f"{path}: the report would replace a result")
    if not os.access(path, os.W_OK):
        raise PermissionError(f"{path}: cannot be written: it is read-only")
    is_ours = is_figure if path.suffix == ".png" else _is_page
    if not overwrite and path.stat().st_size > 0 and not is_ours(path):
        raise FileExistsError(
            f"{path}: cannot be written: a file is there that atta-report did not write; "
            "choose another name, or give --overwrite to replace it"
        )


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Through any link. A replaced file keeps its mode."""
    with ExitStack() as cleanup:
        staged = {}
        for path, content in contents.items():
            target = path.resolve()
            staged[target] = temporary = target.with_name(f".atta-{secrets.token_hex(8)}.tmp")
            cleanup.callback(temporary.unlink, missing_ok=True)
            try:
                _write_like(target, temporary, content)
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(path)) from error
        for target, temporary in staged.items():
            temporary.replace(target)


def _write_like(target: Path, temporary: Path, content: bytes) -> None:
    with temporary.open("xb") as file:
        if target.exists():
            shutil.copymode(target, temporary)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
