"""What tar makes of a salvage: every member outside the lost ranges, and a failure."""
import io
import random
import shutil
import subprocess
import tarfile
from pathlib import Path

from harness import SMALL, TIMEOUT, ProgramTest, flipped, generated

CHUNK = 1 << 16
NOISE = generated("uniform", 6 * CHUNK)
TARS = list(filter(shutil.which, ["tar", "bsdtar"]))


def tar_of(members, form=tarfile.GNU_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as tar:
        for name, content in members.items():
            header = tarfile.TarInfo(name)
            header.size = len(content)
            tar.addfile(header, io.BytesIO(content))
    return packed.getvalue()


class SalvagedTar(ProgramTest):
    def damaged(self, content, lost, chunk=CHUNK):
        """Spoils the header of each lost chunk; docs/format.md has its size."""
        archive = self.hufflane(f"--chunk-size={chunk}", input=content).stdout
        start = 0
        for number in range(max(lost) + 1):
            size = 48 + int.from_bytes(archive[start + 10:start + 13], "little")
            archive = flipped(archive, start + 20) if number in lost else archive
            start += size
        return archive

    def salvage(self, archive, says="recovered", **options):
        return self.hufflane("-d", "--salvage", input=archive, status=1, says=says, **options)

    def check_tars(self, salvaged, expected):
        for tar in TARS:
            shutil.rmtree("out", ignore_errors=True)
            Path("out").mkdir()
            result = subprocess.run([tar, "-C", "out", "-xf", "-"], input=salvaged, capture_output=True,
                                    timeout=TIMEOUT)
            self.assertNotEqual(result.returncode, 0, tar)
            for name, content in expected.items():
                self.assert_file("out/" + name, content)

    def check(self, members, lost, chunk=CHUNK, form=tarfile.GNU_FORMAT):
        """Returns the offsets of the blocks that differ from the original with zeros for its lost chunks."""
        content = tar_of(members, form)
        salvaged = self.salvage(self.damaged(content, lost, chunk), says="marked the loss for tar").stdout
        intact = {member.name: members[member.name] for member in tarfile.open(fileobj=io.BytesIO(content))
                  if not any(member.offset < (n + 1) * chunk and n * chunk < member.offset_data + member.size
                             for n in lost)}
        self.assertTrue(intact)
        self.check_tars(salvaged, intact)
        filled = bytearray(content)
        for number in lost:
            filled[number * chunk:(number + 1) * chunk] = bytes(chunk)
        self.assertEqual(len(salvaged), len(filled))
        return [at for at in range(0, len(filled), 512) if salvaged[at:at + 512] != filled[at:at + 512]]

    def test_the_rest_of_a_lost_member_may_hold_zeros(self):
        members = {"a": NOISE[:CHUNK], "b": NOISE[:CHUNK] + bytes(2 * CHUNK) + SMALL, "c": SMALL}
        self.assertEqual(self.check(members, {1}), [CHUNK + 512])

    def test_the_rest_of_a_lost_member_may_be_a_tar(self):
        inner = tar_of({"inner1": NOISE[:CHUNK], "inner2": SMALL})
        self.check({"a": NOISE[:CHUNK], "b.tar": inner, "c": SMALL}, {1})

    def test_a_lost_start(self):
        self.assertEqual(self.check({"a": NOISE[:2 * CHUNK], "b": SMALL}, {0}), [0])

    def test_a_loss_within_one_member_is_marked_after_the_last(self):
        self.assertEqual(self.check({"a": NOISE[:3 * CHUNK], "b": NOISE[:1024]}, {1}), [3 * CHUNK + 2048])

    def test_an_archive_that_is_cut_between_two_members(self):
        for size in CHUNK - 512, CHUNK - 1024, 2 * CHUNK:
            archive = self.damaged(tar_of({"a": SMALL[:512], "b": NOISE[:size - 1024], "c": NOISE}), {1})
            self.check_tars(self.salvage(archive[:CHUNK + 5000]).stdout, {"a": SMALL[:512]})

    def test_random_members_and_losses(self):
        chance = random.Random(1)
        for form in 2 * [tarfile.GNU_FORMAT, tarfile.PAX_FORMAT]:
            members = {f"{number}" + "n" * chance.choice([0, 150]):
                       chance.choice([NOISE, bytes(CHUNK)])[:chance.choice([0, 1, 512, 9000, CHUNK])]
                       for number in range(60)}
            chunk = CHUNK + chance.choice([0, 77])
            self.check(members, set(chance.sample(range(len(tar_of(members)) // chunk), 3)), chunk, form)

    def test_other_content_gets_only_zeros(self):
        content = NOISE[:CHUNK] + tar_of({"a": NOISE[:CHUNK], "b": NOISE})
        for lost, content in (2, content), (0, NOISE):
            self.assert_same(self.salvage(self.damaged(content, {lost})).stdout,
                             content[:lost * CHUNK] + bytes(CHUNK) + content[(lost + 1) * CHUNK:])

    def test_a_tar_that_lost_no_content_is_unchanged(self):
        content = tar_of({"a": NOISE})
        archive = self.hufflane(f"--chunk-size={CHUNK}", input=content).stdout
        self.assert_same(self.hufflane("-d", "--salvage", input=archive).stdout, content)
        self.assert_same(self.salvage(archive[:-10]).stdout, content)

    def test_without_room_in_tmp_the_content_is_still_salvaged(self):
        content = tar_of({"a": NOISE[:CHUNK], "b": NOISE})
        result = self.salvage(self.damaged(content, {1}), fault="full-tmp", says="No space.*--ignore-zeros")
        self.assert_same(result.stdout, content[:CHUNK] + bytes(CHUNK) + content[2 * CHUNK:])
        self.assertNotIn("marked", result.stderr)
