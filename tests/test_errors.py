import pickle
import re

import pytest

import lapbtw
from lapbtw import InputError
from lapbtw.errors import option, wording_for_command


@pytest.mark.parametrize(
    ("place", "message"), [((), "bad"), (("g.lap",), "g.lap: bad"), (("g.lap", 3), "g.lap:3: bad")]
)
def test_message_names_as_much_of_the_place_as_is_known(place, message):
    assert str(InputError("bad", *place)) == message


def test_control_characters_cannot_break_the_line():
    assert str(InputError("\x1b[2J", "a\nb")) == r"a\nb: \x1b[2J"


def test_survives_pickling():
    error = pickle.loads(pickle.dumps(InputError("bad", "g.lap", 3)))
    assert (error.cause, error.file, error.line) == ("bad", "g.lap", 3)


@pytest.mark.parametrize(
    ("arguments", "flag", "keyword"),
    [
        (("weights", True), "--weights", "lapbtw.read(path, weights=True)"),
        (("weights", False), "--no-weights", "lapbtw.read(path, weights=False)"),
        (("encoding",), "--encoding", "lapbtw.read(path, encoding=...)"),
        (("columns", [1, 2]), "--columns 1,2", "lapbtw.read(path, columns=[1, 2])"),
        (("values", "a", "b"), "--values a or --values b", "values='a' or values='b'"),
    ],
)
def test_a_remedy_is_worded_for_the_caller(arguments, flag, keyword):
    with wording_for_command():
        assert option(*arguments) == flag
    assert option(*arguments) == keyword


def test_the_remedy_for_python_can_be_run(write):
    path = write("g.json", '[{"source": "a", "target": "b", "trips": 7}]')
    remedy = re.search(r"lapbtw\.read\(.*\)", lapbtw.solve(path).notes[0])[0]
    assert eval(remedy, {"lapbtw": lapbtw, "path": path}).weights.tolist() == [7]
