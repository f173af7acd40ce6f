"""The benchmark's figures for peak memory. Linux only."""

from dataclasses import replace

from timing import OURS, THEIRS, python
from workloads import NINE_DIGITS, Recipe, generate


def measure(setup, action, scratch):
    """In MiB, the process's size before the action and its peak during it; and the seconds."""
    size = "int(open('/proc/self/status').read().split('{}:')[1].split()[0]) / 1024"
    steps = (
        f"import time; {setup}",
        "open('/proc/self/clear_refs', 'w').write('5')",  # forgets the peak so far
        f"before, start = {size.format('VmRSS')}, time.perf_counter()",
        action,
        f"print(before, {size.format('VmHWM')}, time.perf_counter() - start)",
    )
    return map(float, python(scratch, "-c", "\n".join(steps)).split())


def report(setups, scratch):
    read = f"network = load({generate(scratch, Recipe(32, 6000, '%.15g'))!r})"
    result = 6000 * 32 * 32 * 16 / 2**20
    print(f"\nPeak memory added by reading 32 ports x 6,000, whose result is {result:.0f} MiB")
    for name, setup in ({n: s + OURS for n, s in setups.items()} | {"skrf": THEIRS}).items():
        before, peak, _ = measure(setup, read, scratch)
        print(f"  {name:5} {peak - before:6.0f} MiB, {(peak - before) / result:.2f} times that")

    print("Peak memory added by writing 1,000 ports x 2, which hold 31 MiB")
    wide = f"{OURS}, dump; network = load({generate(scratch, Recipe(1000, 2, '%.8e'))!r})"
    for name in ("out.ts", "out.csv", "out.json"):
        before, peak, _ = measure(wide, f"dump(network, {name!r})", scratch)
        print(f"  {name:8} {peak - before:4.0f} MiB")

    long = generate(scratch, replace(NINE_DIGITS, points=500_000))
    _, peak, seconds = measure(
        f"{OURS}, plot", f"plot(load({long!r})).figure.savefig('out.png')", scratch
    )
    print(f"Reading and plotting 500,000 points: {seconds:.1f} s, {peak:.0f} MiB in all")
