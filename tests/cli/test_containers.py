"""The default number of threads, in imitations of cgroups on a host of 64 cores."""
import re
import shutil

from harness import ProgramTest

MIB = 1 << 20
V2_MOUNT = "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"


class Containers(ProgramTest):
    def imitate(self, membership, mounts, files):
        for folder in "proc", "sys", "mnt":
            shutil.rmtree(folder, ignore_errors=True)
        self.write("proc/self/cgroup", membership.encode())
        self.write("proc/self/mountinfo", ("22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts).encode())
        for name, value in files.items():
            self.write(name, f"{value}\n".encode())

    def imitate_version_2(self, files, group="/"):
        self.imitate(f"0::{group}\n", V2_MOUNT, {"sys/fs/cgroup/" + name: files[name] for name in files})

    def threads(self, *flags):
        messages = self.hufflane("-vv", *flags, "missing", fault="container", status=1).stderr
        return int(re.search(r"using up to (\d+) thread", messages)[1])

    def test_no_limit(self):
        self.assertEqual(self.threads(), 64)
        for nothing in "max 100000", "", "nonsense", "5 0":
            self.imitate_version_2({"cpu.max": nothing, "memory.max": "max"})
            self.assertEqual(self.threads(), 64)

    def test_a_quota_is_rounded_up_and_a_given_number_wins(self):
        for quota, threads in (1000, 1), (100000, 1), (250000, 3), (10**8, 64):
            self.imitate_version_2({"cpu.max": f"{quota} 100000"})
            self.assertEqual([self.threads(flag) for flag in ("-z", "-d", "-T0")], 3 * [threads])
            self.assertEqual((self.threads("-T7"), self.threads("-p7")), (7, 7))

    def test_the_tightest_group_on_the_way_up_counts(self):
        self.imitate_version_2({"a/cpu.max": "200000 100000", "a/b:c/cpu.max": "400000 100000",
                                "a/b:c/d/cpu.max": "max 100000", "other/cpu.max": "1 1"}, "/a/b:c/d")
        self.assertEqual(self.threads(), 2)

    def test_memory_allows_fewer_threads_at_higher_levels(self):
        for name in "memory.max", "memory.high":
            self.imitate_version_2({name: 288 * MIB})
            self.assertTrue(self.threads("-1") > self.threads("-5") > 1)
            self.assertLessEqual(self.threads("-5"), 144 // 8)
            self.assertEqual(self.threads("-d"), 2)
        self.imitate_version_2({"memory.max": MIB})
        self.assertEqual(self.threads(), 1)

    def test_version_1_on_a_host(self):
        cpu, memory = "sys/fs/cgroup/cpu,cpuacct/job/", "sys/fs/cgroup/memory/job/"
        mounts = ("32 31 0:29 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
                  "33 31 0:30 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n")
        for quota, limit, threads in (-1, 2**63 - 4096, 64), (150000, 2**40, 3), (-1, 576 * MIB, 4):
            self.imitate("5:cpuset:/other\n4:memory:/job\n3:cpu,cpuacct:/job\n0::/\n", mounts,
                         {cpu + "cpu.cfs_quota_us": quota, cpu + "cpu.cfs_period_us": 50000,
                          memory + "memory.limit_in_bytes": limit})
            self.assertEqual(self.threads("-d"), threads)

    def test_a_mount_that_starts_at_the_container(self):
        self.imitate("3:cpu:/docker/1f/inner\n",
                     "32 31 0:29 /docker/1f /mnt/my\\040groups ro master:3 - cgroup cgroup rw,cpu\n"
                     "33 31 0:29 /docker/1 /mnt/other ro - cgroup cgroup rw,cpu\n",
                     {"mnt/my groups/inner/cpu.cfs_quota_us": 5, "mnt/my groups/inner/cpu.cfs_period_us": 1,
                      "mnt/other/cpu.cfs_quota_us": 1, "mnt/other/cpu.cfs_period_us": 1})
        self.assertEqual(self.threads(), 5)

    def test_without_proc(self):
        self.write("sys/fs/cgroup/cpu.max", b"300000 100000\n")
        self.assertEqual(self.threads(), 3)
