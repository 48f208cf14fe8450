import unicodedata

from reputation_model.inputs.text import decode


def test_accents_are_joined_to_their_letters():
    text = "Zoë,Nguyễn\nЙорк,한글\n" * 300
    assert decode(unicodedata.normalize("NFD", text).encode(), "names", 1) == text


def test_a_long_run_of_accents_is_normalised_in_short_pieces(monkeypatch):
    lengths = []
    monkeypatch.setattr(unicodedata, "normalize", lambda _, text: lengths.append(len(text)) or text)
    decode(("a" + "\u0301\u0316" * 1000).encode(), "names", 1)
    assert sum(lengths) == 2001 and max(lengths) < 250
