import json

import pytest

from lapbtw.cli import main


@pytest.fixture
def run(capsys, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("g.csv", "from,to,weight\nsaw,drill,5\ndrill,paint,2\nsaw,paint,1\n")
    write("r.csv", "pin,drill,first\nbefore,paint,saw\n")
    write("o.txt", "saw\ndrill\npaint\n")

    def call(command, code=0):
        assert main(command.split()) == code
        return "".join(capsys.readouterr())

    return call


def test_rules_are_solved_priced_and_verified(run):
    summary = run("solve g.csv --rules r.csv --output o.csv --certificate proof --plot p.svg")
    assert "rules        1 pin, 1 before\n" in summary
    assert "drill paint saw" in summary
    assert run("cost g.csv o.csv --rules r.csv") == "13\n"
    assert "optimal" in run("verify g.csv proof --before paint saw --pin drill 1")
    assert "refused" in run("verify g.csv proof", 1)
    assert "refused" in run("verify g.csv proof --pin drill 1", 1)
    assert "clash" in run("verify g.csv proof --pin drill 1 --pin saw 1", 2)


def test_flags_name_numbered_vertices(run, write):
    write("g.lap", "4 3\n1 2\n2 3\n3 4\n")
    result = json.loads(run("solve g.lap --pin 2 last --together 1 4 --before 4 1 --json"))
    assert result["order"] in ([3, 4, 1, 2], [4, 1, 3, 2])


def test_flags_and_files_can_clash(run):
    message = run("solve g.csv --rules r.csv --pin drill 2", 2)
    assert "clash: pin 'drill' at place 1; pin 'drill' at place 2\n" in message


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("cost g.csv o.txt --rules r.csv", "breaks a rule: pin 'drill' at place 1"),
        ("solve g.csv --initial o.txt --before paint saw", "'paint' before 'saw'"),
        ("solve g.csv --pin dril 1", "--pin: 'dril' is not a vertex; did you mean 'drill'?"),
        ("solve g.csv --pin drill 0", "from 1 to 3"),
        ("solve g.csv --together saw", "two or more"),
        ("cost g.csv --together saw drill o.txt", "name the files before it"),
        ("solve g.csv --rules r.csv --output r.csv", "overwrite the rules"),
        ("solve - --rules -", "standard input"),
        ("solve g.csv --rules g.csv", "g.csv:2: expected pin, before or together"),
    ],
)
def test_bad_input(run, command, cause):
    assert cause in run(command, 2)


@pytest.mark.parametrize(
    ("command", "hint"),
    [
        ("solve --together a b g.csv", "name the files before it"),
        ("solve g.csv --pin band saw first", "spaces in quotes"),
        ("solve g.csv --widths w.csv", "with --lengths"),
    ],
)
def test_a_slip_on_the_command_line_is_explained(command, hint, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(command.split())
    assert hint in capsys.readouterr().err
