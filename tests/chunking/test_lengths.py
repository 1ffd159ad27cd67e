from pathlib import Path
from random import Random

import dressing
import pytest
import tiktoken
from tokenizer_files import minilm_tokenizer
from tokenizers import Tokenizer
from transformers import PreTrainedTokenizerFast

import sbd

TEXT = " ".join(Random(1).choices(dressing.SENTENCES, k=120)) + " And a long one" + ", and more" * 150


@pytest.fixture(scope="module")
def count():
    tokenizer = Tokenizer.from_file(minilm_tokenizer())
    tokenizer.no_truncation()
    tokenizer.no_padding()
    return lambda text: len(tokenizer.encode(text).ids)


@pytest.mark.parametrize(
    "load",
    [
        str,
        lambda path: Path(path).parent,
        Tokenizer.from_file,
        lambda path: PreTrainedTokenizerFast(tokenizer_file=path, model_max_length=16),
    ],
)
def test_the_whole_chunk_fits_with_its_special_tokens(load, count):
    chunks = sbd.chunks(TEXT, 200, 30, load(minilm_tokenizer()), lang="en")
    assert 195 <= max(count(chunk.text) for chunk in chunks) <= 200
    assert chunks == sbd.chunks(TEXT, 200, 30, count, lang="en")


def test_a_users_tokenizer_keeps_its_settings():
    tokenizer = Tokenizer.from_file(minilm_tokenizer())
    assert sbd.chunks("It is late \ud800.", 50, length=tokenizer)
    assert tokenizer.truncation["max_length"] == 128


def test_tiktoken_takes_a_special_token_for_text():
    ranks = {bytes([byte]): byte for byte in range(256)} | {b"th": 256, b"the": 257}
    encoding = tiktoken.Encoding(
        "bytes", pat_str=r"\S+|\s+", mergeable_ranks=ranks, special_tokens={"<|end|>": 258}
    )
    chunks = sbd.chunks("<|end|> " + TEXT, 100, length=encoding)
    assert 95 <= max(len(encoding.encode_ordinary(chunk.text)) for chunk in chunks) <= 100


def test_a_length_that_is_more_than_the_sum_of_its_parts():
    chunks = sbd.chunks("It is late. " * 7, 9, length=lambda text: text.count(".") ** 2, lang="en")
    assert [len(chunk.sentences) for chunk in chunks] == [3, 3, 1]


def test_wrong_lengths_are_named(tmp_path):
    (tmp_path / "config.json").write_text("{}")
    for length, error, message in [
        (5, sbd.OptionError, "must be a function"),
        (str.split, sbd.OptionError, "must return a number"),
        (minilm_tokenizer(), sbd.OptionError, "leaves no room"),
        (tmp_path / "config.json", sbd.InputError, "config.json is not a Hugging Face tokenizer"),
        (tmp_path, sbd.InputError, "cannot read the tokenizer"),
    ]:
        with pytest.raises(error, match=message):
            sbd.chunks("It is late.", 2, length=length)
