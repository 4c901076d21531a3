"""Count the mutants of each program's method/ that its method tests alone kill.

    python tests/mutate.py [PROGRAM ...]

It works on a copy, prints every survivor, and exits 1 if a program is under 90 per cent.
A timeout counts as a kill. A busy machine can cause one, so those mutants are printed too.
"""

import ast
import difflib
import functools
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
PROGRAMS = ["ho", "besk", "sam", "fnwc", "dool"]
GOAL = 0.9
SETTINGS = """
[tool.pytest.ini_options]
addopts = "--import-mode=importlib --hypothesis-profile=mutants -p no:cacheprovider"
pythonpath = ["."]

[tool.mutmut]
source_paths = ["emulator"]
also_copy = ["formats", "oldcast", "fixtures/papers", "tests"]
only_mutate = ["emulator/{program}/method/*"]
pytest_add_cli_args_test_selection = ["tests/{program}/method"]
"""


class Undecorate(ast.NodeTransformer):
    """mutmut passes over a decorated function, so write `f = property(f)` after it instead."""

    def visit_FunctionDef(self, function):
        decorators, function.decorator_list = function.decorator_list, []
        calls = [f"{function.name} = {ast.unparse(d)}({function.name})" for d in decorators[::-1]]
        return [function, *ast.parse("\n".join(calls)).body]


def mutmut(folder, *words):
    command = [Path(sys.executable).with_name("mutmut"), *words]
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if finished.returncode:
        sys.exit(finished.stdout[-4000:] + finished.stderr[-4000:])
    return finished.stdout


@functools.cache
def functions_in(path):
    nodes = ast.walk(ast.parse(path.read_text()))
    return {node.name: node for node in nodes if isinstance(node, ast.FunctionDef)}


def changed_lines(mutant, folder):
    """What `mutmut show` prints, which takes a second for each."""
    *module, name = mutant.split(".")
    functions = functions_in(folder.joinpath("mutants", *module).with_suffix(".py"))
    original = ast.unparse(functions[name.rpartition("_")[0] + "_orig"]).replace("_orig(", "(")
    mutated = ast.unparse(functions[name]).replace(name, name.rpartition("_")[0])
    lines = difflib.ndiff(original.splitlines(), mutated.splitlines())
    return [line for line in lines if line[0] in "+-"]


def share_killed(program, folder):
    for name in ("emulator", "formats", "oldcast", "fixtures/papers", "tests"):
        ignored = shutil.ignore_patterns("__pycache__", "samples")
        shutil.copytree(CHECKOUT / name, folder / name, ignore=ignored)
    for path in (folder / "emulator" / program / "method").glob("*.py"):
        path.write_text(ast.unparse(Undecorate().visit(ast.parse(path.read_text()))))
    (folder / "pyproject.toml").write_text(SETTINGS.format(program=program))

    mutmut(folder, "run")
    listed = mutmut(folder, "results", "--all", "true").splitlines()
    outcomes = dict(line.strip().split(": ") for line in listed)
    survivors = [name for name, end in outcomes.items() if end not in ("killed", "timeout")]
    timeouts = [name for name, end in outcomes.items() if end == "timeout"]
    for name in survivors + timeouts:
        print(f"{name}: {outcomes[name]}", *changed_lines(name, folder), sep="\n")
    killed = len(outcomes) - len(survivors)
    share = killed / len(outcomes)
    print(f"{program}: {killed} of {len(outcomes)} killed, {share:.1%}; {len(timeouts)} timeouts\n")
    return share


if __name__ == "__main__":
    shares = []
    for name in sys.argv[1:] or PROGRAMS:
        with tempfile.TemporaryDirectory() as scratch:
            shares.append(share_killed(name, Path(scratch)))
    sys.exit(min(shares) < GOAL)
