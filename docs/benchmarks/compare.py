#!/usr/bin/env python3
"""Times recount beside its peers, as whole processes, and at ten times the usual size.

It prints the tables of docs/performance.md. It needs Go, GNU time, and these Debian packages:
xppaut r-cran-desolve python3-scipy python3-matplotlib jupyter-nbconvert python3-ipykernel
"""
import json
import math
import os
import re
import shutil
import statistics
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PYTHON = "/usr/bin/python3"  # the one that Debian's packages are for
ROUNDS = 5
# Gause model 1 at t = 1500, on which DOP853 and recount agree at tight tolerances.
FINAL = (23.95558659, 16.12655067)


class Timing:
    """The median time, the peak memory and the output of a command."""

    def __init__(self, *command, env=None, fresh=None):
        self.command, self.env, self.fresh = [str(c) for c in command], env or {}, fresh
        self.times, self.megabytes, self.output = [], 0, ""

    def run(self):
        if self.fresh:
            shutil.rmtree(self.fresh, ignore_errors=True)
        # The first run, whose time does not count, measures the memory.
        meter = [] if self.times else ["time", "-f", "%M", "-o", "memory"]
        with open("stdout", "w") as out:
            start = time.perf_counter()
            subprocess.run([*meter, *self.command], stdout=out,
                           stderr=subprocess.DEVNULL, env={**os.environ, **self.env}, check=True)
            self.times.append(time.perf_counter() - start)
        if meter:
            self.megabytes = int(Path("memory").read_text()) / 1024
        with open("stdout", "rb") as out:
            out.seek(max(0, os.path.getsize("stdout") - 200))
            self.output = out.read().decode(errors="replace")

    @property
    def seconds(self):
        return statistics.median(self.times[1:])  # the first run fills the caches


def race(*timings, rounds=ROUNDS):
    """Runs the commands in turn, so that a change in the machine's load falls on all."""
    for _ in range(rounds + 1):
        for timing in timings:
            timing.run()
    return timings


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def versus(work, ours, peer, theirs, target, errors=""):
    row(work, f"{ours:.3f} s", f"{peer}: {theirs:.3f} s", f"{theirs / ours:.3g}×", target, errors)


def final_error(text):
    last = re.split(r"[, ]+", text.strip().splitlines()[-1].strip())
    return max(abs(float(value) - true) for value, true in zip(last[1:3], FINAL))


def tutorial_notebook():
    return re.search(r"(?ms)^````markdown\n(.*?)^````", (ROOT / "docs/tutorial.md").read_text())[1]


def reports():
    code = "import scipy.integrate\nimport matplotlib.pyplot as plt\nplt.plot([0, 1], [0, 1])"
    cell = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None, "source": code}
    Path("one.ipynb").write_text(json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [cell]}))
    notebook, build, check = race(
        Timing(PYTHON, "-m", "nbconvert", "--execute", "--to", "html", "one.ipynb", env={"PATH": "/usr/bin:/bin"}),
        Timing("./recount", "build", "-o", "site", fresh="site"), Timing("./recount", "check"))
    versus(f"`build`, five papers ({build.megabytes:.0f} MB)", build.seconds, "nbconvert", notebook.seconds, "2×, under 300 MB")
    versus("`check`, five papers", check.seconds, "nbconvert", notebook.seconds, "5×")
    versus("`serve`, save to page", save_to_page(), "nbconvert", notebook.seconds, "20×")


def save_to_page():
    path, text = Path("audit.md"), tutorial_notebook()
    path.write_text(text)
    server = subprocess.Popen(["./recount", "serve", path, "--port", "0"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    try:
        address = next(m[0] for line in server.stdout if (m := re.search(r"http://[\w.:]+", line)))
        times = []
        for i in range(ROUNDS):
            time.sleep(0.3)
            start = time.perf_counter()
            path.write_text(f"{text}\nEdition{i}.\n")
            while f"Edition{i}." not in fetch(address + "/audit/index.html").read().decode():
                if time.perf_counter() - start > 10:
                    raise TimeoutError("the page was not rebuilt")
                time.sleep(0.005)
            times.append(time.perf_counter() - start)
        return statistics.median(times)
    finally:
        server.terminate()


def simulations():
    ours, scipy, desolve, xpp = race(
        Timing("./recount", "simulate", HERE / "peers/gause.model", "--to", 1500, "--step", 0.1),
        Timing(PYTHON, HERE / "peers/gause.py"), Timing("Rscript", HERE / "peers/gause.R"),
        Timing("xppaut", shutil.copy(HERE / "peers/gause.ode", "."), "-silent"))
    xpp.output = Path("output.dat").read_text()
    for name, peer, target in ("SciPy", scipy, "50×"), ("deSolve", desolve, "25×"), ("XPPAUT", xpp, "2×"):
        versus("`simulate`", ours.seconds, name, peer.seconds, target, f"{final_error(ours.output):.0e}; {final_error(peer.output):.0e}")


def orbits():
    one_core = {"GOMAXPROCS": "1", "OPENBLAS_NUM_THREADS": "1"}
    one, two, direct, numpy = race(
        Timing("./orbit", "recount", env=one_core), Timing("./orbit", "recount", env={"GOMAXPROCS": "2"}),
        Timing("./orbit", "direct", env=one_core), Timing(PYTHON, HERE / "peers/orbit.py", env=one_core))
    for work, ours, name, peer, target in (("one core", one, "Go loop", direct, "0.67×"), ("one core", one, "NumPy", numpy, "1×"),
                                           ("two cores", two, "one core", one, "1.8×")):
        versus("orbit diagram, " + work, ours.seconds, name, peer.seconds, target,
               f"means differ by {abs(float(ours.output) - float(peer.output)):.0e}")


def scale():
    model = HERE / "peers/gause.model"

    def span(n):
        return Timing("./recount", "simulate", model, "--to", n, "--step", 0.1)

    def sweep(n):
        Path(f"sweep{n}.md").write_text("```{model} m\nx[n+1] = r*x*(1 - x)\nr = 3, x[0] = 0.3\n```\n"
                                        f"```{{calc}}\nfigure(orbit_diagram(m, 'r', 2.8, 4, points={n}))\n```\n")
        return Timing("./recount", "build", f"sweep{n}.md", "-o", "scaled", fresh="scaled")

    def checks(n):
        rows = "".join(f"Row {i};{i}.00;model.equilibrium([20, 15]).state.x*{i}/20\n" for i in range(n))
        Path(f"rows{n}.csv").write_text("where;printed;compute\n" + rows)
        return Timing("./recount", "check", f"rows{n}.csv", "--model", model)

    def notebooks(n):
        os.mkdir(f"notebooks{n}")
        for i in range(n):
            shutil.copy(ROOT / "docs/examples/gause-table2.md", f"notebooks{n}/n{i}.md")
        return Timing("./recount", "build", f"notebooks{n}", "-o", "scaled", fresh="scaled")

    for work, timing, n in ("time span", span, 1500), ("sweep points", sweep, 2000), ("rows of checks", checks, 1000), ("notebooks", notebooks, 50):
        usual, large = race(timing(n), timing(10 * n), rounds=2)
        row(work, *(f"{size}: {t.seconds:.3f} s, {t.megabytes:.0f} MB" for size, t in ((n, usual), (10 * n, large))),
            f"{large.seconds / usual.seconds:.1f}×")


def networks():
    """Twenty delayed variables, each driven by one other or by all."""
    for name, weight in (("ring", lambda i, j: (j == (i - 1) % 20) * (-1.5 if i == 0 else 1)),
                         ("dense", lambda i, j: round(0.3 * math.sin(1 + i * i + 3 * i * j + 7 * j), 2))):
        text = "tau = 0.5\n"
        for i in range(20):
            inputs = "".join(f" {weight(i, j):+}*tanh(x{j}(t - tau))" for j in range(20) if weight(i, j))
            text += f"x{i}' = -x{i}{inputs}\n-2 <= x{i} <= 2\n"
        Path("network.model").write_text(text)
        runs = race(Timing("./recount", "analyze", "network.model"), Timing("./recount", "analyze", "network.model", "--vary", "tau=0:2"), rounds=1)
        row(name, *(f"{run.seconds:.2f} s" for run in runs))


def main():
    with tempfile.TemporaryDirectory() as work:
        subprocess.run(["go", "build", "-o", work, "./cmd/recount", "./docs/benchmarks/orbit"], cwd=ROOT, check=True)
        os.chdir(work)
        row("work", "recount", "peer", "faster by", "target", "errors: recount; peer")
        row(*["---"] * 6)
        reports()
        simulations()
        orbits()
        print()
        row("scaled", "usual size", "ten times", "time grows")
        row(*["---"] * 4)
        scale()
        print()
        row("20 delayed variables", "`analyze`", "with `--vary tau=0:2`")
        row(*["---"] * 3)
        networks()


if __name__ == "__main__":
    main()
