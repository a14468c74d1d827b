import json
import signal
from collections import Counter

import pytest

from netcouple import InputError, optimize
from tests.instances import scale_free


@pytest.mark.parametrize("method", ["sa", "sa-paper"])
@pytest.mark.slow
def test_restarts_share_the_moves_and_repeat_on_any_number_of_threads(method):
    pair = scale_free()
    result, again = (
        optimize(pair, 6, method=method, moves=1203, restarts=4, seed=5, threads=threads)
        for threads in (1, 3)
    )
    found = result.restarts
    assert (result.links, found, result.moves) == (again.links, again.restarts, 1203)
    assert (found.count, found.figure) == (4, "lambda_c")
    assert found.values == sorted(found.values, reverse=True)
    assert found.values[-1] < found.values[0] == pair.evaluate(result.links).lambda_c
    first = optimize(pair, 6, method=method, moves=300, seed=5, threads=1)
    assert first.figures.lambda_c in found.values
    assert result.history.c_max.is_monotonic_decreasing


def test_what_recurs_is_counted_once_for_each_search_and_kept_links_are_not():
    options = {"keep": [(9, 9)], "candidates": [(0, 1), (0, 2)], "moves": 6}
    found = optimize(scale_free(), 2, restarts=3, **options).restarts
    assert found.links == {(0, 1): 3, (0, 2): 3}
    assert found.gateways == Counter(["a:0", "b:1", "b:2"] * 3)
    stored = json.loads(json.dumps(found.as_dict()))
    assert {"link": ["0", "2"], "count": 3} in stored["links"]
    assert {"node": "b:1", "count": 3} in stored["gateways"]


def test_ctrl_c_ends_every_search_and_keeps_the_best():
    pressed = []

    def interrupt(progress):
        if progress.moves and not pressed:  # a second would not wait for the searches to end
            pressed.append(True)
            signal.raise_signal(signal.SIGINT)

    pair = scale_free()
    result = optimize(pair, 8, seconds=600, restarts=5, threads=2, progress=interrupt)
    assert result.interrupted
    assert result.restarts.count <= 2
    assert result.restarts.values[0] == pair.evaluate(result.links).lambda_c


def test_an_error_in_the_callback_ends_every_search():
    with pytest.raises(ZeroDivisionError):
        optimize(scale_free(), 8, seconds=600, restarts=2, progress=lambda _: 1 / 0)


def test_restarts_need_a_search_and_a_move_each():
    pair = scale_free()
    assert optimize(pair, 3, method="dis", restarts=3).restarts is None
    with pytest.raises(InputError, match="5 restarts share the moves"):
        optimize(pair, 3, moves=4, restarts=5)
