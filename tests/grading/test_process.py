import os
import pickle
import shutil
import sys
from concurrent.futures import CancelledError, ThreadPoolExecutor

import pytest

from cactoll import InputError
from cactoll.grading.choices import MIB
from cactoll.grading.judging.outcome import Rejection
from cactoll.grading.running.limits import RunLimits, StopEvent
from cactoll.grading.running.process import run_program
from tests.grading.support import eventually, is_gone, python

linux = pytest.mark.skipif(sys.platform != "linux", reason="it watches processes through /proc")

# The first process exits or sleeps, and its child sleeps on with the pipes open.
FAMILY = """
import os, sys, time
child = os.fork()
if not child:
    {child}
    time.sleep(600)
with open(sys.argv[1] + "~", "w") as file:
    print(os.getpid(), child, file=file)
os.rename(sys.argv[1] + "~", sys.argv[1])
{parent}
"""


def run(command, given=b"", **limits):
    return run_program(command, given, RunLimits(**limits), StopEvent())


def rejection(command, **limits):
    with pytest.raises(Rejection) as caught:
        run(command, **limits)
    return caught.value


def family(tmp_path, parent, child="pass"):
    return [*python(FAMILY.format(parent=parent, child=child)), str(tmp_path / "pids")]


def all_gone(tmp_path):
    pids = (tmp_path / "pids").read_text().split()
    return eventually(lambda: all(map(is_gone, pids)))


def test_large_input_and_output_pass_through_whole():
    given = os.urandom(3 * MIB)
    assert run(["cat"], given) == given


def test_a_program_need_not_read_its_input():
    assert run(["echo", "hello"], b"x" * (3 * MIB)) == b"hello\n"


def test_no_shell_reads_the_arguments():
    assert run(["echo", "$HOME; *"]) == b"$HOME; *\n"


def test_a_sleeper_times_out():
    assert rejection(["sleep", "600"], seconds=0.1).verdict == "timeout"


def test_closing_the_pipes_does_not_hide_a_sleeper():
    code = "import os, time; os.close(1); os.close(2); time.sleep(600)"
    assert rejection(python(code), seconds=0.5).verdict == "timeout"


@pytest.mark.parametrize("descriptor", [1, 2])
def test_endless_output_is_cut_off(descriptor):
    code = f"import os\nwhile True: os.write({descriptor}, b'x' * 4096)"
    assert rejection(python(code), output_mib=1).verdict == "output-limit"


def test_the_output_limit_is_exact():
    assert len(run(python(f"print('x' * {MIB - 1})"), output_mib=1)) == MIB
    assert rejection(python(f"print('x' * {MIB})"), output_mib=1).verdict == "output-limit"


@linux
@pytest.mark.parametrize("child", ["pass", "os.setpgid(0, 0)"])
def test_a_child_that_holds_the_pipe_is_killed_and_the_answer_stands(tmp_path, child):
    assert run(family(tmp_path, "time.sleep(0.1); print('done')", child)) == b"done\n"
    assert all_gone(tmp_path)


@linux
def test_a_limit_ends_the_whole_group(tmp_path):
    command = family(tmp_path, "while True: print('x' * 4096)")
    assert rejection(command, output_mib=1).verdict == "output-limit"
    assert all_gone(tmp_path)


@linux
def test_a_stop_ends_the_whole_group(tmp_path):
    stop = StopEvent()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(
            run_program, family(tmp_path, "time.sleep(600)"), b"", RunLimits(), stop
        )
        assert eventually((tmp_path / "pids").exists)
        stop.set()
    with pytest.raises(CancelledError):
        running.result()
    assert all_gone(tmp_path)


def test_a_stop_can_be_sent_to_another_process():
    assert not pickle.loads(pickle.dumps(StopEvent())).is_set()


@linux
def test_the_memory_of_children_counts(tmp_path):
    command = family(tmp_path, "time.sleep(600)", f"table = b'x' * {100 * MIB}")
    assert rejection(command, memory_mib=64).verdict == "memory-limit"


@linux
@pytest.mark.parametrize(("worker", "fits"), [("pass", True), ("table[:] = b'y' * size", False)])
def test_a_table_that_forked_workers_share_counts_once_until_they_change_it(worker, fits):
    code = f"""
import os, time
size = {30 * MIB}
table = bytearray(b'x') * size
for _ in range(4):
    if not os.fork():
        {worker}
        time.sleep({0.5 if fits else 600})
        os._exit(0)
for _ in range(4):
    os.wait()
"""
    if fits:
        assert run(python(code), memory_mib=90) == b""
    else:
        assert rejection(python(code), memory_mib=90).verdict == "memory-limit"


def test_reserved_address_space_does_not_count():
    code = "import mmap, time; m = mmap.mmap(-1, 2**36, mmap.MAP_PRIVATE, 0); time.sleep(0.1)"
    assert run(python(code), memory_mib=64) == b""


@linux
def test_the_graders_own_memory_does_not_count():
    assert run(["echo"], memory_mib=16) == b"\n"


@pytest.mark.parametrize("command", [["node", "-e", "setTimeout(Date, 100)"], ["java", "-version"]])
def test_runtimes_that_reserve_gigabytes_run_in_a_small_limit(command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    assert run(command, memory_mib=256) == b""


def test_an_allocation_that_the_system_refuses_is_a_memory_limit():
    assert rejection(python("bytearray(2**60)")).verdict == "memory-limit"


def test_a_crash_gives_the_status_and_the_last_words_made_harmless():
    crash = rejection(python(r"import os; os.write(2, b'\x1b[2Jbad \xff\n'); os._exit(7)"))
    assert crash.verdict == "crash"
    assert crash.message == "exit status 7; standard error ends: \\u001b[2Jbad \ufffd"


def test_a_traceback_keeps_its_line_number(tmp_path):
    (tmp_path / "slip.py").write_text("steps = {}\nanswer = steps['rooted']\n")
    crash = rejection([sys.executable, str(tmp_path / "slip.py")])
    assert 'slip.py", line 2' in crash.message


def test_a_crash_names_its_signal():
    assert "signal 9" in rejection(python("import os; os.kill(os.getpid(), 9)")).message


def test_a_program_that_cannot_start_is_bad_input_with_a_cure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my-solver").write_text("print(1)")
    for name, cure in [
        ("./absent", "No such file"),
        ("python solver.py", "No shell"),
        ("my-solver", 'write "./my-solver"'),
        ("./my-solver", "Make it executable"),
        ("a\0b", "null byte"),
    ]:
        with pytest.raises(InputError, match=cure):
            run([name])
