"""Packs several kinds of content in each codec's several ways, and prints the SHA-256 of each file's content."""
import bz2
import hashlib
import json
import lzma
import random
import sys

import zstandard

random.seed(1)
words = [random.randbytes(random.randrange(1, 9)).hex().encode() for _ in range(3000)]
prose = b" ".join(random.choices(words, k=600_000))
CONTENTS = {
    "empty": b"",
    "tiny": b"a",
    "noise": random.randbytes(300_000),
    "runs": b"".join(bytes([random.randrange(3)]) * random.choice([1, 3, 4, 5, 255, 259, 260, 5000]) for _ in range(4000)),
    "mixed": prose[:200_000] + random.randbytes(200_000) + prose[:200_000],
    "prose": prose,
}


def streamed(content, **options):
    packer = zstandard.ZstdCompressor(**options).compressobj()
    return packer.compress(content) + packer.flush()


def lzma2(**options):
    return lambda content: lzma.compress(content, filters=[{"id": lzma.FILTER_LZMA2, "preset": 1, **options}])


PACKERS = {
    "1.bz2": lambda content: bz2.compress(content, 1),
    "9.bz2": bz2.compress,
    "xz": lambda content: lzma.compress(content, preset=2),
    "crc32.xz": lambda content: lzma.compress(content, check=lzma.CHECK_CRC32, preset=0) + bytes(8),
    "sha256.xz": lambda content: lzma.compress(content[:700_000], check=lzma.CHECK_SHA256) + lzma.compress(content[700_000:], check=lzma.CHECK_NONE, preset=0),
    "small.xz": lzma2(dict_size=4096, lc=0, lp=4, pb=4),
    "zst": zstandard.ZstdCompressor(write_checksum=True).compress,
    "streamed.zst": lambda content: b"\x50\x2a\x4d\x18\x02\0\0\0ab" + streamed(content, level=9, write_checksum=True),
    "plain.zst": lambda content: streamed(content, level=1),
}

digests = {}
for name, content in CONTENTS.items():
    for ending, pack in PACKERS.items():
        path = f"{sys.argv[1]}/{name}.{ending}"
        with open(path, "wb") as file:
            file.write(pack(content))
        digests[path] = hashlib.sha256(content).hexdigest()
print(json.dumps(digests))
