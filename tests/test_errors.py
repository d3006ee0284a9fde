import pickle

import pytest

from lapbtw import InputError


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
