"""Runs every program on every scene in turn, and prints medians and ratios. See `scripts/bench`."""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

# With their usual counts.
SCENES = {
    "sprites": 50_000, "textures": 20_000, "circles": 10_000, "text": 1_000, "mixed": 2_000,
    "sorted": 20_000, "sheets": 10_000, "polygons": 5_000, "trails": 1_000,
    "blends": 5_000, "uniforms": 2_000, "clips": 2_000, "cyrillic": 1_000,
}
PEERS = ["macroquad", "raylib", "love", "ggez"]
# Besides the program's own file, these count as its own CPU time.
OWN_LIBRARIES = ("libm.so", "libm-", "liblove", "libluajit")
SAMPLE_NANOSECONDS = 100_000
TIMED_FRAMES = 30


def command(program: str, release: Path) -> list[str]:
    if program == "love":
        return ["love", str(Path(__file__).parent / "love")]
    return [str(release / ("examples/stress" if program == "koma" else f"{program}-peer"))]


def measure(arguments: list[str]) -> tuple[float, float]:
    """The mean frame and own CPU time in ms.

    Only the timed frames count, and only the main thread:
    every program draws there, and a sound thread's time follows the clock rather than the scene.
    """
    with tempfile.TemporaryDirectory() as folder:
        samples = f"{folder}/perf.data"
        record = ["perf", "record", "-q", "-N", "-B", "--no-bpf-event", "--no-inherit", "-e", "cpu-clock", "-k", "monotonic", "-o", samples]
        record += ["-c", str(SAMPLE_NANOSECONDS), "--", *arguments]
        with subprocess.Popen(record, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
            lines = [(time.monotonic(), line) for line in run.stdout]
            if run.wait() != 0 or len(lines) < 2:
                raise SystemExit(f"{' '.join(arguments)} failed:\n{run.stderr.read()}")
        (start, _), (end, frame) = lines[-2:]
        report = ["perf", "report", "-q", "-i", samples, "--stdio", "-F", "sample,dso"]
        report += ["--time", f"{start:.6f},{end:.6f}"]
        rows = subprocess.run(report, capture_output=True, text=True, check=True).stdout
    # Code made at run time is Mesa's shaders, or LuaJIT's traces. Neither can be told from the other,
    # so neither counts, which favours LÖVE.
    own = (Path(arguments[0]).name, *OWN_LIBRARIES)
    counts = [row.split(maxsplit=1) for row in rows.splitlines() if row.strip()]
    count = sum(int(number) for number, name in counts if name.startswith(own))
    return float(frame), count * SAMPLE_NANOSECONDS / 1e6 / TIMED_FRAMES


def scenes_of(program: str, scenes: list[str]) -> list[str]:
    return [scene for scene in scenes if program != "floor" or scene in ("empty", "sprites", "circles")]


def print_costs(scenes: list[str], release: Path, times: int) -> None:
    """What a real GPU would pay for, by Koma's own count."""
    for scene in scenes:
        arguments = [*command("koma", release), scene, str(SCENES[scene] * times)]
        lines = subprocess.check_output(arguments, env={**os.environ, "KOMA_FRAMES": "4"}, text=True)
        print(f"{scene}: {lines.splitlines()[0]}")


def print_figures(programs: list[str], scenes: list[str], release: Path, rounds: int, times: int) -> None:
    runs: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for _ in range(rounds):
        for scene in ["empty", *scenes]:
            for program in programs:
                if scenes_of(program, [scene]):
                    arguments = [*command(program, release), scene, str(SCENES.get(scene, 0) * times)]
                    runs.setdefault((program, scene), []).append(measure(arguments))

    def median(program: str, scene: str) -> tuple[float, float]:
        frame, own = (statistics.median(column) for column in zip(*runs[program, scene]))
        return frame, own - (0 if scene == "empty" else median(program, "empty")[1])

    peers = [program for program in programs if program in PEERS]
    print("Frame / own CPU, in ms")
    print("| Scene |", " | ".join(programs), "| Koma's frame over the best peer's | Best peer's CPU over Koma's |")
    for scene in ["empty", *scenes]:
        cells = ["{:.1f} / {:.2f}".format(*median(name, scene)) if (name, scene) in runs else "" for name in programs]
        if peers and "koma" in programs:
            best_frame, best_own = (min(column) for column in zip(*(median(peer, scene) for peer in peers)))
            frame, own = median("koma", scene)
            cells += [f"{frame / best_frame:.2f}", f"{best_own / own:.1f}"]
        print(f"| {scene} |", " | ".join(cells), "|")


def save_pictures(programs: list[str], scenes: list[str], release: Path, folder: Path) -> None:
    """Photographs each first frame from the display, and fails if one is unlike Koma's."""
    folder.mkdir(parents=True, exist_ok=True)
    for scene in scenes:
        for program in (name for name in programs if scenes_of(name, [scene])):
            picture = folder / f"{scene}-{program}.png"
            with subprocess.Popen([*command(program, release), scene, "--hold"], stderr=subprocess.DEVNULL) as run:
                while True:
                    time.sleep(0.7)
                    subprocess.run(["import", "-window", "root", f"PNG24:{picture}"], check=True)
                    if picture.stat().st_size > 50_000:
                        break
                    if run.poll() is not None:
                        raise SystemExit(f"{program} ended without drawing {scene}")
                run.kill()
            # Shrunk, since each smooths its edges and places its letters in its own way.
            pair = [str(picture), str(folder / f"{scene}-koma.png"), "-scale", "12.5%", "-metric", "NCC"]
            compare = ["convert", *pair, "-compare", "-format", "%[distortion]", "info:"]
            likeness = float(subprocess.check_output(compare))
            print(f"{picture.name}: correlates {likeness:.2f} with Koma's")
            if likeness < 0.5:
                raise SystemExit(f"{program} draws something else for {scene}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", nargs="+", default=["koma", "floor", *PEERS], choices=["koma", "floor", *PEERS])
    parser.add_argument("--scenes", nargs="+", default=list(SCENES), choices=list(SCENES))
    parser.add_argument("--times", type=int, default=1, help="multiplies the count of every scene")
    parser.add_argument("--pictures", type=Path, help="save and compare screenshots in this folder instead")
    options = parser.parse_args()
    release = Path(os.environ["CARGO_TARGET_DIR"]) / "release"
    if options.pictures:
        save_pictures(options.only, options.scenes, release, options.pictures)
    else:
        print_figures(options.only, options.scenes, release, options.rounds, options.times)
        if "koma" in options.only:
            print_costs(options.scenes, release, options.times)


main()
