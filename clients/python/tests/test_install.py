import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
from pathlib import Path

import pytest
from stack import ROOT, cab_environment, cyton_file, need

USE = """
import dozewatch, importlib.resources, sys
assert dozewatch.__file__.startswith(sys.prefix)
assert importlib.resources.files("dozewatch").joinpath("py.typed").is_file()
with dozewatch.Vehicle(sys.argv[1], subject="installed", rate_hz=250) as v:
    v.send(veog=range(1000), o2=range(1000))
print(next(dozewatch.statuses(sys.argv[1], subject="installed", from_start=True)).subject)
"""


def unpack_archive(folder):
    """Returns a folder for the PATH, with a link to the command."""
    archives = list(ROOT.glob("apps/cab/target/dozewatch-vehicle-*.tar.gz"))
    need(archives, "the archive is not built; run mvn package -DskipTests")
    with tarfile.open(archives[0]) as archive:
        names = " ".join(archive.getnames())
        archive.extractall(folder / "my tools", filter="data")
    assert "linux-x64/libonnxruntime.so" in names and "linux-aarch64/libonnxruntime.so" in names
    assert not re.search(
        "flink|kafka-|kafka_|dashboard|osx|win-", names.replace("dozewatch-kafka", "")
    )
    (folder / "bin").mkdir()
    (folder / "bin/dozewatch").symlink_to(next(folder.glob("my tools/*/bin/dozewatch")))
    return folder / "bin"


def test_it_installs_and_runs_from_its_wheel_and_from_git(stack, samples, expected, tmp_path):
    env = {key: value for key, value in cab_environment(tmp_path).items() if key != "PYTHONPATH"}
    env["PATH"] = f"{unpack_archive(tmp_path)}{os.pathsep}{env['PATH']}"
    board = cyton_file(tmp_path / "drive.csv", samples[:, : int(expected[0][4]) * 250], speed=10)

    def run(*command, status=0):
        done = subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, text=True, check=False
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    # A repository of the files as they stand, committed or not.
    shutil.copytree(
        ROOT / "clients/python",
        tmp_path / "repo/clients/python",
        ignore=shutil.ignore_patterns(".*", "__pycache__"),
    )
    git = ["git", "-C", "repo", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "-m", "test"]):
        run(*git, *words)
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    pip = [sys.executable, "-m", "pip", "--python", "venv/bin/python"]
    run(*pip, "wheel", "--no-deps", "./repo/clients/python")

    for source in (
        next(tmp_path.glob("*.whl")),
        f"git+file://{tmp_path}/repo#subdirectory=clients/python",
    ):
        run(*pip, "install", "--no-compile", source)
        assert "installed" in run("venv/bin/python", "-c", USE, stack.servers)
        assert "0.1.0" in run("venv/bin/dozewatch-cab", "--version")
        assert "[brainflow]" in run("venv/bin/dozewatch-cab", "list", "boards", status=2)
        # BrainFlow alone is borrowed, since it is large.
        env["PYTHONPATH"] = sysconfig.get_path("purelib")
        assert "WAKE UP" in run("venv/bin/dozewatch-cab", "--subject=anna", *map(str, board))
        del env["PYTHONPATH"]
        run(*pip, "uninstall", "--yes", "dozewatch")


@pytest.mark.parametrize(
    ("package", "flag", "advice"),
    [("pylsl", "--lsl", "PYLSL_LIB"), ("brainflow", "--board=cyton", "tools/build.py")],
)
def test_a_headsets_library_that_is_not_for_this_processor_is_named(
    alone, tmp_path, package, flag, advice
):
    """As on ARM64, where pylsl comes with no liblsl, and BrainFlow with another processor's."""
    installed = Path(sysconfig.get_path("purelib"), package)
    binaries = shutil.ignore_patterns("*.so*", "*.dll", "*.dylib", "*.a", "*.lib")
    shutil.copytree(installed, tmp_path / package, ignore=binaries)
    for library in installed.glob("lib/libBoardController.so"):
        foreign = bytearray(library.read_bytes())
        foreign[18] = 243  # ELF's number for RISC-V
        (tmp_path / package / "lib" / library.name).write_bytes(foreign)
    path = f"{tmp_path}{os.pathsep}{ROOT}/clients/python/src"
    # It has no detector, so that it never gets as far as LSL's multicast.
    cab = alone.lone_cab("--subject=anna", flag, env={"PYTHONPATH": path})

    assert cab.wait() == 2
    assert advice in cab.text() and "Traceback" not in cab.text() and "\a" in cab.text()
