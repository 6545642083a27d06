"""The tasks solved within each time, as SVG."""

import math
from html import escape

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9",
           "#000000"]
LEFT, TOP, WIDTH, HEIGHT, LEGEND = 60, 20, 480, 300, 200
SHORTEST = 0.01


def label(x: float, y: float, text: object, anchor: str = "middle") -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">'
            f"{escape(str(text))}</text>")


def line(points: list[tuple[float, float]], style: str) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" {style}/>'


def draw(times: dict[str, dict[str, float]], total: int, limit: float) -> str:
    decades = math.log10(max(limit, 10 * SHORTEST) / SHORTEST)

    def x_of(solved: int) -> float:
        return LEFT + WIDTH * solved / total

    def y_of(seconds: float) -> float:
        height = math.log10(max(seconds, SHORTEST) / SHORTEST) / decades
        return TOP + HEIGHT * (1 - height)

    bottom, grid = TOP + HEIGHT, 'stroke="#ddd"'
    parts = [label(LEFT + WIDTH / 2, bottom + 40, "Tasks solved")]
    for decade in range(math.floor(decades + 1e-9) + 1):
        seconds = SHORTEST * 10**decade
        y = y_of(seconds)
        parts += [line([(LEFT, y), (LEFT + WIDTH, y)], grid),
                  label(LEFT - 6, y + 4, f"{seconds:g} s", "end")]
    for solved in sorted({total * step // 5 for step in range(6)}):
        parts += [line([(x_of(solved), TOP), (x_of(solved), bottom)], grid),
                  label(x_of(solved), bottom + 18, solved)]

    ranked = sorted(times.items(), key=lambda item: -len(item[1]))
    for rank, (name, own) in enumerate(ranked):
        dashes = "none" if rank < len(COLOURS) else "5 3"
        style = (f'stroke="{COLOURS[rank % len(COLOURS)]}" stroke-width="2" '
                 f'stroke-dasharray="{dashes}"')
        x, y = LEFT + WIDTH + 16, TOP + 8 + 18 * rank
        parts += [line([(x_of(solved), y_of(seconds)) for solved, seconds
                        in enumerate(sorted(own.values()), 1)], style),
                  line([(x, y), (x + 20, y)], style),
                  label(x + 26, y + 4, f"{name} ({len(own)})", "start")]
    size = (f'width="{LEFT + WIDTH + LEGEND}" '
            f'height="{max(bottom + 52, TOP + 18 * len(ranked))}"')
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
        'font-family="sans-serif" font-size="13">',
        f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"])
