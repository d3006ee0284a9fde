import copy
import json
import pickle
from dataclasses import replace

import pytest

import lapbtw
from lapbtw.problem.notes import Level, Note, NoteKind, at_level, has_kind

WARNING = Note.warning("the values differ", NoteKind.IGNORED_VALUES)


def test_a_note_is_the_string_that_releases_gave():
    assert WARNING == "warning: the values differ"
    assert json.dumps([WARNING, Note("1 loop")]) == '["warning: the values differ", "1 loop"]'


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda note: pickle.loads(pickle.dumps(note))])
def test_a_copy_keeps_kind_and_level(copied):
    again = copied(WARNING)
    assert (again, again.kind, again.level) == (WARNING, NoteKind.IGNORED_VALUES, Level.WARNING)


def test_a_stored_string_keeps_its_level():
    notes = ["warning: from an old pickle", "1 loop dropped", WARNING]
    texts = [note.text for note in at_level(notes, Level.WARNING)]
    assert texts == ["from an old pickle", "the values differ"]
    assert at_level(notes, Level.REMARK) == ["1 loop dropped"]


def test_a_warning_on_a_further_input_stays_one():
    assert WARNING.within("the lengths") == "warning: in the lengths, the values differ"


def test_a_graph_has_the_kind_and_a_result_plain_strings(write):
    path = write("m.csv", ",a,b,c\na,0,2,0\nb,2,0,5\nc,0,5,0\n")
    graph, result = lapbtw.read(path), lapbtw.solve(path)
    assert has_kind(graph.notes, NoteKind.IGNORED_VALUES)
    assert result.notes == graph.notes
    assert set(map(type, result.notes)) == {str}
    assert not has_kind(lapbtw.read(path, weights=True).notes, NoteKind.IGNORED_VALUES)


def test_given_lengths_outdate_a_stored_note_on_equal_ones():
    stored = "the lengths are all equal, so each counts as 1: costs are in units of the length 2"
    graph = replace(lapbtw.Graph.from_edges([(0, 1), (1, 2)]), notes=(stored,))
    assert lapbtw.solve(graph).notes == (stored,)
    assert lapbtw.solve(graph, lengths=[1, 2, 3]).notes == ()
