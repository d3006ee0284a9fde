import pytest

from lapbtw import __version__
from lapbtw.cli import main


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        (["--version"], 0, f"lapbtw {__version__}"),
        (["solve", "--help"], 0, "--time-limit"),
        ([], 2, "COMMAND"),
        (["solve", "g.lap", "--method", "guess"], 2, "invalid choice"),
    ],
)
def test_usage(capsys, arguments, code, text):
    with pytest.raises(SystemExit) as caught:
        main(arguments)
    assert caught.value.code == code
    assert text in "".join(capsys.readouterr())
