"""The measured passages of the README and the docs, by the name of their marker."""
from __future__ import annotations

import textwrap
from statistics import geometric_mean as mean
from typing import Callable, Iterator, Mapping

from . import cases, table, targets, verdicts
from .cases import CODING, FILES, NUMERIC_FILES, PROSE, TEXT_FILES, WIDE_FILES, at_level
from .figures import Reader

LINE_WIDTH = 120
ALL_FILES = (*FILES, *WIDE_FILES, *cases.TARS)


def paragraph(text: str) -> str:
    return textwrap.fill(text, LINE_WIDTH, subsequent_indent="  " * text.startswith("- "),
                         break_on_hyphens=False)


def both(figure: Callable[[str], float], decimals: int = 1) -> str:
    return " and ".join(f"{figure(stage):.{decimals}f}" for stage in CODING)


def machine(read: Reader) -> str:
    best, *others = (f"`{name}`" for name in read.setup.tuned_sets)
    absent = " or ".join(f"`{name}`" for name in targets.WIDE_SPEED if name not in read.setup.sets)
    forced = f", so {' and '.join(others)} had to be forced" * bool(others)
    return paragraph(f"Measured on {read.setup.machine}, with {read.setup.compiler}. Dispatch picks {best} "
                     f"there{forced}. A figure that names no kernel set is for {best}."
                     + f" **This processor cannot run {absent}, so its speeds were not measured.** Sizes are "
                       "the same with every set." * bool(absent))


def headline(read: Reader) -> str:
    def leads(name: str, *files: str) -> str:
        return both(lambda stage: mean(read.leads(stage, name, "huff0", files).values()))

    best, *others = read.setup.tuned_sets
    encode, decode = (read.speed(stage, best, PROSE) / 1000 for stage in CODING)
    return paragraph(
        f"On *A Tale of Two Cities*, one core of an {read.setup.processor} encodes {encode:.1f} GB/s and "
        f"decodes {decode:.1f} GB/s with the `{best}` kernels, checksums included. That is "
        f"{leads(best, PROSE)} times huff0, the Huffman coder of zstd. Over the {len(WIDE_FILES)} files of "
        f"the wide corpus, the mean ratios are {leads(best, *WIDE_FILES)}."
        + "".join(f" With the `{name}` kernels they are {leads(name, PROSE)} on the Tale, and "
                  f"{leads(name, *WIDE_FILES)} over the wide corpus." for name in others[:1]))


def tale(read: Reader) -> str:
    return table.render(["coder", "bytes", "encode MB/s", "ratio", "decode MB/s", "ratio"], [
        [codec, f"{read.bytes(codec, PROSE):,.0f}",
         *(cell for stage in CODING for cell in (table.speed(read.speed(stage, codec, PROSE)),
                                                 table.ratio(read.lead(stage, codec, "huff0", PROSE))))]
        for codec in (*read.setup.tuned_sets, "huff0", "rans", "zlib-huffman")])


def wide(read: Reader) -> str:
    def cells(stage: str, name: str) -> list[str]:
        leads = read.leads(stage, name, "huff0", WIDE_FILES).values()
        return [table.ratio(mean(leads)), f"{min(leads):.2f} to {max(leads):.2f}"]

    return table.render(["kernel set", "encode: mean", "range", "decode: mean", "range"],
                        [[name, *cells("encode", name), *cells("decode", name)]
                         for name in read.setup.tuned_sets])


def sizes(read: Reader) -> str:
    codecs = {f"-{level}": at_level(read.setup.best_set, level) for level in (1, 2, 3, 6, 9, 10, 11)}
    codecs |= {"zstd -3": "zstd,level=3", "bzip2 -9": "bzip2", "xz -6": "xz"}
    groups = {f"all {len(WIDE_FILES)}": WIDE_FILES, f"{len(NUMERIC_FILES)} of numbers": NUMERIC_FILES,
              f"{len(TEXT_FILES)} texts": TEXT_FILES, **{name: (name,) for name in cases.TARS}}
    return table.render(["files", *codecs], [
        [label, *(f"{read.mean_percent(codec, files):.1f}" for codec in codecs.values())]
        for label, files in groups.items()])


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


def larger_files(read: Reader) -> str:
    def beside(label: str, peer: str) -> str:
        files = excesses(read.size_ratios(at_level(read.setup.best_set, 11), peer, ALL_FILES))
        return f"Level 11 is larger than `{label}` on {files or 'no file of either corpus'}."

    return f"{beside('xz -6', 'xz')} {beside('bzip2 -9', 'bzip2')}"


def speed_losses(read: Reader, name: str) -> Iterator[str]:
    for stage in CODING:
        leads = read.leads(stage, name, "huff0", WIDE_FILES)
        if files := ", ".join(file for file in leads if leads[file] < 1):
            yield f"{stage}s {files} more slowly than huff0"
    if (lead := read.lead("decode", at_level(name, 2), "lz4", *TEXT_FILES)) < 1:
        yield f"decodes the seven texts from level 2 at {lead:.2f} times the speed of lz4"


def losses(read: Reader) -> Iterator[str]:
    best = read.setup.best_set
    yield f"**Size.** {larger_files(read)}"
    ratios = read.size_ratios(at_level(best, 9), "xz", TEXT_FILES).values()
    yield f"**Level 9** makes the seven texts {min(ratios):.2f} to {max(ratios):.2f} times as large as xz."
    if files := excesses(read.size_ratios(best, "huff0", ALL_FILES)):
        yield f"**Level 1** is larger than huff0 on {files}."
    for name in read.setup.tuned_sets:
        if slower := "; it ".join(speed_losses(read, name)):
            yield f"**`{name}`** {slower}."


def missed(read: Reader) -> str:
    held = list(targets.all_targets(read))
    misses = [target for target in held if target.is_missed]
    summary = verdicts.summary(held, "they need a kernel set that this processor lacks")
    return (paragraph(f"Of the targets that `scripts/bench targets` checks: {summary}.")
            + f"\n\n{verdicts.render(misses, mark='')}" * bool(misses))


def write_all(read: Reader) -> dict[str, str]:
    return {**{write.__name__: write(read)
               for write in (machine, headline, tale, wide, sizes, blosc, threads, missed)},
            "larger": paragraph(larger_files(read)),
            "losses": "\n".join(paragraph(f"- {loss}") for loss in losses(read))}
