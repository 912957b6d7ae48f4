import pickle

from hypothesis import given
from hypothesis import strategies as st

from cactoll import NotACactusError
from cactoll.model.errors import printable, quote


@given(st.text(st.characters()))
def test_any_text_is_made_printable(text):
    assert printable(text).isprintable()


def test_terminal_codes_are_spelled_out_and_letters_kept():
    assert quote("\x1b[2JZürich\x7f\u202e\n") == r'"\u001b[2JZürich\u007f\u202e\n"'


def test_a_long_value_is_cut():
    assert quote("abcdef", 3) == '"abc..."'


def test_the_witness_of_a_non_cactus_is_shown_and_survives_pickling():
    error = pickle.loads(pickle.dumps(NotACactusError((1, 2), ((1, 2, 3), (1, 2, 4)))))
    assert error.edge == (1, 2)
    assert str(error).endswith('"1" - "2" - "3" - "1" and "1" - "2" - "4" - "1"')
