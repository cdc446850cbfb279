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


def further_rows() -> Iterator[dict[str, str]]:
    """Each frame of the second list as a reply to the frame before it, and to 42H."""
    rows = CORPUS / "ydt1363-more.jsonl"
    for row in map(json.loads, rows.read_text().splitlines() if rows.exists() else []):
        for before, reply in zip(row["frames"][:1] + row["frames"], row["frames"], strict=False):
            yield from ({"reply": reply, "cid2": code} for code in (before[7:9], "42"))


# The target for each protocol that is not Modbus.
KINDS = {
    "tian": "tian",
    "pylon-console": "console",
    "pylon-console-hv": "console",
    "jk-55aa": "jk",
    "jbd": "blocks",
    "daly": "blocks",
    "jk-4e57": "blocks",
}


def dialect_input(row: dict[str, str]) -> bytes:
    """As fuzz_targets/dialect.rs reads it."""
    reply = row["reply"]
    return bytes.fromhex("01" + reply[3:5] + row["cid2"] + reply[7:9] + "FF" + reply[13:-4])


def other_inputs(target: str) -> Iterator[bytes]:
    """From the packs that do not speak YD/T 1363, as each target reads them."""
    files = [CORPUS / "other-packs.jsonl", CORPUS / "new-packs.jsonl"]
    for row in (json.loads(line) for rows in files if rows.exists() for line in rows.read_text().splitlines()):
        pairs = [(bytes.fromhex(it["request"]), bytes.fromhex(it["reply"])) for it in row["exchanges"]]
        kind = KINDS.get(row["dialect"], "modbus")
        if target in ("framer", "capture"):
            yield b"".join(request + reply for request, reply in pairs)
        elif kind == target == "modbus":
            yield b"".join(request[1:4] + reply[2:-2] for request, reply in pairs if reply[1] < 0x80)
        elif kind == target:
            for _, reply in pairs:
                body = reply.partition(b"@")[2].partition(b"$$")[0]
                yield {
                    "tian": reply[1:3] + reply[4:-2],
                    "jk": reply[4:299] + reply[300:],
                    "console": body,
                    "blocks": reply[11:-9],
                }[kind]


def unpacked(recording: bytes) -> bytes:
    """Its first block alone and not deflated. The target mends the length and the CRCs."""
    signature, head, rest = recording[:12], recording[12:48], recording[48:]
    return signature + head[:4] + b"\0" + head[5:] + zlib.decompressobj(-15).decompress(rest)


def main(folder: Path, target: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if target == "dialect":
        for index, row in enumerate([*pack_rows(), *further_rows()]):
            try:
                (folder / f"seed-{index}").write_bytes(dialect_input(row))
            except (TypeError, ValueError):
                continue
        return
    if target == "site":
        for name in ("site-v1.json", "version-1/settings.json"):
            shutil.copy(Path("crates/app/tests/fixtures", name), folder)
        return
    for index, seed in enumerate(other_inputs(target)):
        (folder / f"other-{index}").write_bytes(seed)
    if target in ("tian", "console", "modbus", "jk", "blocks"):
        return
    files = Path("crates/capture/tests/recordings").iterdir() if target == "recording" else CORPUS.glob("*/*")
    for path in files:
        shutil.copy(path, folder / f"seed-{path.name}")
        if target == "recording":
            (folder / f"plain-{path.name}").write_bytes(unpacked(path.read_bytes()))


main(Path(sys.argv[1]), sys.argv[2])
