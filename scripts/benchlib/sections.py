"""The measured passages of the README and the docs. Each function is named as the marker that it fills."""
from __future__ import annotations

import textwrap
from statistics import geometric_mean as mean
from typing import Callable, Iterator, Mapping

from . import cases, table
from .cases import (ALL_FILES, CODING, KINDS, NUMERIC_FILES, PROSE, RECORD_FILES, TEXT_FILES, WIDE_FILES,
                    at_level)
from .figures import Reader

LINE_WIDTH = 120


def paragraph(text: str) -> str:
    return textwrap.fill(text, LINE_WIDTH, subsequent_indent="  " * text.startswith("- "),
                         break_on_hyphens=False)


def both(figure: Callable[[str], float], decimals: int = 1) -> str:
    return " and ".join(f"{figure(stage):.{decimals}f}" for stage in CODING)


def machine(read: Reader) -> str:
    return paragraph(f"Measured on {read.setup.machine}, with {read.setup.compiler}. A figure that names no "
                     f"kernel set is for `{read.setup.best_set}`, which dispatch picks there.")


def headline(read: Reader) -> str:
    def leads(*files: str) -> str:
        return both(lambda stage: mean(read.leads(stage, best, "huff0", files).values()))

    best = read.setup.best_set
    encode, decode = (read.speed(stage, best, PROSE) / 1000 for stage in CODING)
    return paragraph(
        f"At level 1, one core of an {read.setup.processor} encodes *A Tale of Two Cities* at {encode:.1f} "
        f"GB/s and decodes it at {decode:.1f} GB/s, checksums included. That is {leads(PROSE)} times huff0, "
        f"the Huffman coder of zstd. Over {len(WIDE_FILES)} files of many kinds, the mean ratios are "
        f"{leads(*WIDE_FILES)}.")


def kinds(read: Reader) -> str:
    """The README's table."""
    def cell(codec: str, kind: str) -> str:
        codec, files = cases.for_kind(codec, kind, read.setup.sets), KINDS[kind]
        speeds = " / ".join(table.speed(read.mean_speed(stage, codec, files)) for stage in CODING)
        return f"{read.mean_percent(codec, files):.1f}% at {speeds}"

    codecs = {"hufflane": at_level(read.setup.best_set, 3), "hufflane -10": at_level(read.setup.best_set, 10),
              "gzip": cases.GZIP, "zstd": cases.zstd_beside(3), "xz": "xz"}
    return (table.render(["", *codecs], [[kind, *(cell(codec, kind) for codec in codecs.values())]
                                         for kind in KINDS])
            + "\n\n" + paragraph(
                "Size in percent of the input, at MB/s to compress / decompress, on one core of an "
                f"{read.setup.processor}. Levels are the programs' defaults, gzip is the faster libdeflate, "
                "and for versions hufflane and zstd have `--long`."))


def tale(read: Reader) -> str:
    """The coders that do the same job: order-0 entropy coding."""
    return table.render(["coder", "bytes", "encode MB/s", "ratio", "decode MB/s", "ratio"], [
        [label, f"{read.bytes(codec, PROSE):,.0f}",
         *(cell for stage in CODING for cell in (table.speed(read.speed(stage, codec, PROSE)),
                                                 table.ratio(read.lead(stage, codec, "huff0", PROSE))))]
        for label, codec in {"hufflane": read.setup.best_set,
                             "`--layout=lanes`": f"{read.setup.best_set},layout=lanes",
                             **{peer: peer for peer in ("huff0", "rans", "zlib-huffman")}}.items()])


def sets(read: Reader) -> str:
    """keep_other_sets adds the rows of those that cannot run here."""
    def cells(stage: str, name: str) -> list[str]:
        wide = read.leads(stage, name, "huff0", WIDE_FILES).values()
        return [f"{read.lead(stage, name, 'huff0', PROSE):.2f}",
                f"{mean(wide):.2f} ({min(wide):.2f} to {max(wide):.2f})"]

    header = ["kernel set", "release", "processor",
              *(title for stage in CODING for title in (f"{stage}: Tale", "wide corpus"))]
    return table.render(header, [[name, read.setup.release, read.setup.processor, *cells("encode", name),
                                  *cells("decode", name)] for name in read.setup.tuned_sets], text_columns=3)


def keep_other_sets(new: str, old: str) -> str:
    """Adds to the new table of kernel sets the old rows of other sets, if they are of the same release."""
    header, *rows = table.parse(new)
    names, release = {row[0] for row in rows}, rows[0][1]
    kept = [row for row in table.parse(old)[1:]
            if len(row) == len(header) and row[0] not in names and row[1] == release]
    return table.render(header, kept + rows, text_columns=3)


def sizes(read: Reader) -> str:
    codecs = {f"-{level}": at_level(read.setup.best_set, level) for level in (1, 2, 3, 6, 9, 10, 11)}
    codecs |= {"zstd -3": "zstd,level=3", "bzip2 -9": "bzip2", "xz -6": "xz"}
    groups = {f"wide: all {len(WIDE_FILES)}": WIDE_FILES, f"{len(NUMERIC_FILES)} of numbers": NUMERIC_FILES,
              f"{len(TEXT_FILES)} texts": TEXT_FILES, f"{len(RECORD_FILES)} of records": RECORD_FILES,
              **{name: (name,) for name in cases.TARS}}
    return table.render(["files", *codecs], [
        [label, *(f"{read.mean_percent(codec, files):.1f}" for codec in codecs.values())]
        for label, files in groups.items()])


def versions(read: Reader) -> str:
    def row(label: str, data: str, setting: str) -> list[str]:
        ours, zstd = (at_level(read.setup.best_set, 3), cases.zstd_beside(3))
        if setting:
            ours, zstd = (cases.with_long(codec, read.setup.sets) for codec in (ours, zstd))
        return [f"{label}{setting}", *(f"{read.bytes(codec, data):,.0f}" for codec in (ours, zstd)),
                *(table.ratio(read.lead(stage, ours, zstd, data)) for stage in CODING)]

    return table.render(["at -3", "bytes", "zstd's bytes", "compress / zstd", "decompress / zstd"], [
        row("three versions", cases.VERSIONS, ""), row("three versions", cases.VERSIONS, ", `--long`"),
        row("one version", cases.PATCH, ", `--patch-from` the one before")])


def blosc(read: Reader) -> str:
    best = read.setup.best_set
    peers = {file: cases.blosc_for(file, 1) for file in cases.TYPED_FILES}
    ours = read.mean_percent(best, list(peers))
    theirs = mean([read.percent(peer, file) for file, peer in peers.items()])
    leads = both(lambda stage: mean([read.lead(stage, best, peer, file) for file, peer in peers.items()]))
    return paragraph(f"On the {len(peers)} small files that filters are for, level 1 leaves {ours:.1f}% and "
                     f"Blosc {theirs:.1f}%. Level 1 encodes and decodes them {leads} times as fast.")


def threads(read: Reader) -> str:
    def gains(size: int) -> str:
        two, one = (cases.with_threads(read.setup.best_set, count) for count in (2, 1))
        return both(lambda stage: read.lead(stage, two, one, cases.at_size(PROSE, size)), 2)

    small, large = cases.THREADED_SIZES
    return paragraph(f"In memory, two threads encode and decode {cases.size_label(small)} of prose "
                     f"{gains(small)} times as fast as one. On {cases.size_label(large)} the ratios are "
                     f"{gains(large)}.")


def excesses(ratios: Mapping[str, float]) -> str:
    """The files whose size ratio is more than half a percent above 1, largest first."""
    files = sorted((file for file in ratios if ratios[file] > 1.005), key=lambda file: -ratios[file])
    return ", ".join(f"{file} ({ratios[file] - 1:.0%})" for file in files)


def size_losses(read: Reader) -> Iterator[str]:
    for level, label, peer in ((1, "huff0", "huff0"), (3, "`zstd -3`", cases.zstd_beside(3)),
                               (11, "`xz -6`", "xz"), (11, "`bzip2 -9`", "bzip2")):
        if files := excesses(read.size_ratios(at_level(read.setup.best_set, level), peer, ALL_FILES)):
            yield f"**Level {level}** is larger than {label} on {files}."


def speed_losses(read: Reader) -> Iterator[str]:
    def lead(stage: str, kind: str) -> float:
        ours, zstd = (read.mean_speed(stage, cases.for_kind(codec, kind, read.setup.sets), KINDS[kind])
                      for codec in (at_level(read.setup.best_set, 3), cases.zstd_beside(3)))
        return ours / zstd

    for stage in CODING:
        if slower := [f"{kind} ({lead(stage, kind):.2f}×)" for kind in KINDS if lead(stage, kind) < 0.995]:
            yield f"**Level 3** {stage}s {', '.join(slower)} more slowly than `zstd -3`."
    level_2, lz4 = (read.mean_speed("decode", codec, cases.CHARTED_FILES)
                    for codec in (at_level(read.setup.best_set, 2), "lz4"))
    if level_2 < lz4:
        yield f"**Level 2** decodes text at {level_2 / lz4:.2f} times the speed of lz4."
    for name in read.setup.tuned_sets:
        counts = {stage: sum(lead < 1 for lead in read.leads(stage, name, "huff0", WIDE_FILES).values())
                  for stage in CODING}
        if slower := [f"{stage}s {count}" for stage, count in counts.items() if count]:
            yield (f"**`{name}`** {' and '.join(slower)} of the {len(WIDE_FILES)} wide files more slowly "
                   "than huff0.")


def losses(read: Reader) -> str:
    return "\n".join(paragraph(f"- {loss}") for loss in (*size_losses(read), *speed_losses(read)))


SECTIONS = {write.__name__: write
            for write in (headline, kinds, machine, tale, sets, sizes, versions, blosc, threads, losses)}
