"""Fills a target's folder with first inputs: seeds.py FOLDER TARGET."""

import json
import os
import shutil
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path

CORPUS = Path(os.environ.get("CELLWIRE_CORPUS", "../shared/corpus"))


def pack_rows() -> Iterator[dict[str, str]]:
    rows = CORPUS / "ydt1363.jsonl"
    return map(json.loads, rows.read_text().splitlines() if rows.exists() else [])


def dialect_input(row: dict[str, str]) -> bytes:
    """As fuzz_targets/dialect.rs reads it."""
    reply = row["reply"]
    return bytes.fromhex("01" + reply[3:5] + row["cid2"] + reply[7:9] + "FF" + reply[13:-4])


def unpacked(recording: bytes) -> bytes:
    """Its first block alone and not deflated. The target mends the length and the CRCs."""
    signature, head, rest = recording[:12], recording[12:48], recording[48:]
    return signature + head[:4] + b"\0" + head[5:] + zlib.decompressobj(-15).decompress(rest)


def main(folder: Path, target: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if target == "dialect":
        for index, row in enumerate(pack_rows()):
            try:
                (folder / f"seed-{index}").write_bytes(dialect_input(row))
            except (TypeError, ValueError):
                continue
        return
    files = Path("crates/capture/tests/recordings").iterdir() if target == "recording" else CORPUS.glob("*/*")
    for path in files:
        shutil.copy(path, folder / f"seed-{path.name}")
        if target == "recording":
            (folder / f"plain-{path.name}").write_bytes(unpacked(path.read_bytes()))


main(Path(sys.argv[1]), sys.argv[2])
