"""What one move of the crank costs the studio, through its server. Exits 1 if the target is missed."""

import http.client
import json
import statistics
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

sys.path.insert(0, str(Path(__file__).parents[1]))

from polygon.problem.text.source import catalogue
from tests.support.serving import served

TARGET = 50


def timed(connection: http.client.HTTPConnection, route: str, **body: object) -> tuple[float, dict]:
    """The milliseconds that a request takes, and its reply."""
    start = time.perf_counter()
    connection.request("POST", f"/api/{route}", json.dumps(body).encode(), {"Content-Type": "application/json"})
    reply = json.loads(connection.getresponse().read())
    assert "error" not in reply, reply
    return 1000 * (time.perf_counter() - start), reply


def main() -> int:
    met = True
    with served() as address:
        connection = http.client.HTTPConnection(urlsplit(address).netloc)
        for name in ("watt-six-bar", "six-bar-slider", "slotted-lever", "stephenson-triad"):
            moves, draws = [], []
            for turn in range(5):
                # The text differs each time, so that no figure is remembered.
                text = catalogue()[name].read_text() + "\n" * turn
                took, reply = timed(connection, "draw", text=text)
                low, high = reply["grip"]["low"], reply["grip"]["high"]
                places = [low + (high - low) * (5 * step + turn + 0.5) / 120 for step in range(24)]
                moves += [timed(connection, "move", text=text, place=place)[0] for place in places]
                draws.append(took)
            usual, slow = statistics.median(moves), statistics.quantiles(moves, n=20)[-1]
            met &= usual < TARGET
            print(f"{name}: a move takes {usual:.0f} ms, and 19 in 20 under {slow:.0f}{'  MISSED' * (usual >= TARGET)}")
            print(f"  a whole redraw takes {statistics.median(draws) / usual:.0f} times as long")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
