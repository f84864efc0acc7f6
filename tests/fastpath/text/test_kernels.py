import random

import numpy as np
import pytest

from fastpath.errors import InputError
from fastpath.text.printing import Form
from fastpath.text.scanning import Template, Vocabulary, numbers


@pytest.mark.parametrize(
    ("text", "cells", "rest"),
    [
        (b"0, 12 ,3\n4.0]", [0, 12, 3, 4], b"]"),
        (b"- -1 null None fail :n)", [-1] * 6, b")"),
        (b"1,,2", [1], b",2"),
        (b"1 2x", [1], b"2x"),
        (b"999999999 1234567890", [999999999], b"1234567890"),
        (b"1.05", [], b"1.05"),
        (b"-12", [], b"-12"),
        (b"nul", [], b"nul"),
        (b"", [], b""),
    ],
)
def test_numbers_stop_before_what_is_no_cell(text, cells, rest):
    found, end = numbers(text)
    assert (found.tolist(), text[end:]) == (cells, rest)


def test_a_template_takes_whole_records_that_fit_and_no_others():
    template = Template([b"<", b":", b",", b">"], [-1, 1, 0], 12, 1, 0, b"-", b"%")
    good = b"<7:1,11>\n% note\n <88: 0, ->"
    for bad in (b"<1:2,0>", b"<1:0,12>", b"<1:-,0>", b"<1:0,01>", b"<1:0,1", b"<1:0,>", b"% end", b""):
        rows, end = template.scan(good + bad, 0, 9)
        assert (rows.tolist(), end) == ([[11, 1], [-1, 0]], len(good))
    assert len(template.scan(good, 0, 1)[0]) == 1


def test_a_vocabulary_splits_as_python_does():
    rng, vocabulary = random.Random(0), Vocabulary()
    for _ in range(500):
        line = "".join(
            rng.choices(["a", "b", "0", "é", "seven77", " ", ",", "\t"], k=rng.randrange(30))
        ).encode()
        for separator in (b" ", b",", b"\t"):
            cells = vocabulary.split(line, separator[0])
            expected = line.split() if separator == b" " else [cell.strip() for cell in line.split(separator)]
            words = vocabulary.since(0)
            assert [words[cell] for cell in cells] == expected
    assert len(set(words)) == len(words) > 100


def test_a_form_writes_nested_lists_as_python_does():
    cells = np.random.default_rng(0).integers(-1, 3, (4, 3, 3, 3))
    parts = [(b"", None, False), (b" [[[", [b", ", b"], [", b"]], [["], False)]
    text = Form(parts, b"]]]\n", [b"-1", b"0", b"1", b"2"]).fill(cells.reshape(4, -1), 9)
    assert text.decode() == "".join(f"{i} {table}\n" for i, table in enumerate(cells.tolist(), 9))


@pytest.mark.parametrize(
    "call",
    [
        lambda: numbers(b"1", 2),
        lambda: numbers(b"1", -1),
        lambda: Template([b"", b""], [1], 2, 1, 0, b"-", b""),
        lambda: Template([b""], [0], 2, 1, 0, b"-", b""),
        lambda: Template([b"\0", b""], [0], 2, 1, 0, b"-", b""),
        lambda: Form([(b"", [], False)], b"", [b"-", b"0"]).fill([[1]]),
        lambda: Form([(b"", [], True)], b"", [b"-", b"0"]).fill([[-1]]),
        lambda: Form([(b"", [], False)], b"", [b"-", b"0"]).fill([[0, 0]]),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(InputError):
        call()
