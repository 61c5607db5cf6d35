"""Instances whose plans are known, or whose maps are hard."""

import random
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MODELS = "groom rwa topology multiperiod flexgrid provision spare simulate wireless".split()


def kept_plan(model):
    return ROOT / "tests" / "format1" / f"{model}.plan.json"


def ring(names=("Basel", "Bern", "Chur", "Davos", "Emmen")):
    """A ring of four, with a spur whose one wavelength carries half of what Basel sends there."""
    places = [(0, 0), (100, 0), (100, 100), (0, 100), (220, 30)]
    ends = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 4)]
    links = [{"id": f"L{a}{b}", "source": names[a], "target": names[b]} for a, b in ends]
    links[-1]["wavelengths"] = 1
    return {
        "name": names[0],
        "nodes": [{"id": name, "x": x, "y": y} for name, (x, y) in zip(names, places)],
        "links": links,
        "demands": [
            {"id": "spur", "source": names[0], "target": names[4], "value": 10, "count": 2},
            {"id": "rim", "source": names[2], "target": names[3], "value": 4},
        ],
        "groom": {"capacity": 10, "wavelengths": 4, "channel_cost": 1},
    }


def crowd(columns=29, rows=26):
    """754 nodes with long names on an uneven grid, and a few lightpaths to route."""
    chance = random.Random(1)
    count = columns * rows
    names = [f"{chance.choice(['Ulm', 'Wilhelmshaven', 'Łódź', '東京'])} {n}" for n in range(count)]
    nodes = [
        {
            "id": name,
            "x": n % columns + chance.random() / 2,
            "y": n // columns + chance.random() / 2,
        }
        for n, name in enumerate(names)
    ]
    ends = [(n, n + 1) for n in range(count) if (n + 1) % columns]
    ends += [(n, n + columns) for n in range(count - columns) if chance.random() < 0.3]

    def connections(pairs, **fields):
        return [{"source": names[a], "target": names[b], **fields} for a, b in pairs]

    demands = connections([chance.sample(range(count), 2) for _ in range(20)], value=1)
    return {"nodes": nodes, "links": connections(ends), "demands": demands}
