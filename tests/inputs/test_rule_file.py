import pytest

from lapbtw import InputError
from lapbtw.errors import wording_for_command
from lapbtw.inputs.rule_file import parse_rules
from lapbtw.inputs.source import Source
from lapbtw.inputs.table.rule_words import RuleWords
from lapbtw.problem.rules import Rules

LABELS = ("a", "b", "c", "bay 1", "#x", 7)
RULES = Rules(pins=((0, 2),), before=((1, 3),), groups=((0, 1, 2),))


@pytest.fixture
def read(write):
    def parse(content):
        rules, notes = parse_rules(Source.open(write("r.csv", content)), RuleWords(LABELS))
        return Rules.of(rules), notes

    return parse


PLAIN = "pin,a,3\nbefore,b,bay 1\ntogether,a,b,c\n"


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        *(PLAIN.replace(",", delimiter) for delimiter in (";", "\t", "|", " , ")),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        "rule,a,b\n" + PLAIN,
        "0,1,2,3\n" + PLAIN,
        "sep=;\n" + PLAIN.replace(",", ";"),
        'pin a 3\nbefore  b "bay 1"\ntogether a b c # one line',
        'PIN,a,3.0,,\n\n,,,\n"Before","b","bay 1",,\nTogether,c,b,a,a\n',
        "# rules\npin,a,3 # door\n#pin,b,1\nbefore,b,bay 1,# why, not\ntogether,a,b,c\n",
        ",kind,u,v,w\n0,pin,a,3,\n1,before,b,bay 1,\n2,together,a,b,c\n",
    ],
)
def test_dialects(read, content):
    assert read(content) == (RULES, [])


def test_a_title_is_skipped_with_a_note(read):
    rules, (note,) = read("Hall plan\n\nrule,u,v\n" + PLAIN)
    assert rules == RULES
    assert "line 1" in note


def test_places_and_labels(read):
    assert read("pin,#x,Last\npin,7.0,first\n")[0].pins == ((4, 5), (5, 0))


@pytest.mark.parametrize("content", ["# none yet\n", "rule,u,v\n"])
def test_a_file_without_rules_gets_a_note(read, content):
    assert read(content) == (Rules(), ["the rules file has no rules"])


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", 1, "empty"),
        ("befor,x,y\n" + PLAIN, 1, "found 'befor'"),
        ("after,a,b\n" + PLAIN, 1, "found 'after'"),
        ("pin a 1\n" + PLAIN, 1, "found 'pin a 1'"),
        ("from,to\nx,y\n", 1, "expected pin, before or together"),
        (PLAIN + "pin,a\n", 4, "a vertex and its place"),
        (PLAIN + "before,a,b,c\n", 4, "two vertices"),
        (PLAIN + "before,a,7.000\n", 4, "not a vertex"),
        (PLAIN + "before,a,007\n", 4, "not a vertex"),
        (PLAIN + "together,a\n", 4, "two or more"),
        (PLAIN + "together,a,b,#y\n", 4, "not a vertex"),
        (PLAIN + "before,a,Bay 1\n", 4, "did you mean 'bay 1'"),
        *((f"pin;a;{place}\n", 1, "from 1 to 6") for place in ("0", "7", "-1", "2,5", "1.000")),
        (b"pin,s\xe4ge,1\n", 1, "--encoding"),
    ],
)
def test_errors_name_the_line(read, content, line, cause):
    with wording_for_command(), pytest.raises(InputError, match=cause) as caught:
        read(content)
    assert caught.value.line == line
    assert caught.value.file.endswith("r.csv")
