import os
import shutil
import subprocess
import sys

from stack import ROOT

USE = """
import dozewatch, importlib.resources, sys
assert dozewatch.__file__.startswith(sys.prefix)
assert importlib.resources.files("dozewatch").joinpath("py.typed").is_file()
with dozewatch.Vehicle(sys.argv[1], subject="installed", rate_hz=250) as v:
    v.send(veog=range(1000), o2=range(1000))
print(next(dozewatch.statuses(sys.argv[1], subject="installed", from_start=True)).subject)
"""


def test_it_installs_and_runs_from_its_wheel_and_from_git(stack, tmp_path):
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}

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
        run(*pip, "uninstall", "--yes", "dozewatch")
