"""Time and memory of the file reader at a million rows, against a tenth of that.

Run with `python -m tests.benchmarks.reader`. Growth is linear if the ratios are near 10; the run fails above 12.
"""

import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from labsite.tabular import MAX_ROWS, FileTooLarge, decimate, read_table, suggest_windows

ROUNDS, WORST_RATIO = 3, 12
LAYOUTS = {
    "commas": "{},{:.4f},{:.4f}\n",
    "quoted": '"{}","{:.4f}","{:.4f}"\n',
    "aligned": "{}  {:9.4f}  {:9.4f}\n",
}


def write_log(path, rows, layout):
    """Ten plateaus, read once a second."""
    moments = np.datetime_as_string(np.datetime64("2026-03-16T00:00:00") + np.arange(rows))
    readings = 10 * (np.arange(rows) * 10 // rows) + np.random.default_rng(1).normal(0, 0.002, rows)
    with path.open("w", encoding="utf-8") as log:
        log.write(LAYOUTS[layout].replace(":.4f", "").replace(":9.4f", "").format("Time", "Ref (°C)", "Item (°C)"))
        log.writelines(map(LAYOUTS[layout].format, moments.tolist(), readings.tolist(), (readings + 0.02).tolist()))


def peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, ru_maxrss starts from the parent's peak
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def measure(path):
    """Runs in a fresh process, so that the peak of memory is this file's alone."""
    before = peak_megabytes()
    content = path.read_bytes()
    start = time.process_time()
    table = None
    with suppress(FileTooLarge):
        table = read_table(content)
    read, memory = time.process_time(), peak_megabytes() - before
    if table:
        values = table.columns[1].values
        assert len(suggest_windows(values, table.timestamps.seconds())) == 10
        decimate(values)
    print(table.row_count if table else 0, read - start, memory, time.process_time() - read)


def run(rows, layout):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.txt")
        write_log(path, rows, layout)
        output = subprocess.check_output([sys.executable, "-m", "tests.benchmarks.reader", path])
    rows_read, *figures = map(float, output.split())
    assert rows_read == (rows if rows <= MAX_ROWS else 0)
    return figures


def main():
    ratios = []
    for layout in LAYOUTS:
        # A machine's speed drifts, so both sizes get about the same time, in turns.
        tenths, wholes = [], []
        for _ in range(ROUNDS):
            tenths += [run(MAX_ROWS // 10, layout) for _ in range(10)]
            wholes.append(run(MAX_ROWS, layout))
        small, large = np.mean(tenths, axis=0), np.mean(wholes, axis=0)
        for name, tenth, whole in zip(("reading, CPU s", "memory, MB", "windows, CPU s"), small, large, strict=True):
            ratios.append(whole / tenth)
            print(f"{layout:8} {name:15} {tenth:8.2f} {whole:8.2f}   ratio {ratios[-1]:4.1f}")
    print(f"One row too many is refused in {run(MAX_ROWS + 1, 'commas')[0]:.2f} CPU s")
    return int(max(ratios) > WORST_RATIO)


if __name__ == "__main__":
    sys.exit(measure(Path(sys.argv[1])) if sys.argv[1:] else main())
