import json

import pytest

import validation.cli


def crosscheck(capsys, *words):
    status = validation.cli.main([*words, "--format", "json"])
    out, err = capsys.readouterr()
    return json.loads(out) if status == 0 else err


@pytest.mark.parametrize(
    ("words", "first"),
    [
        (["simple beam deflection"], "beam.simple"),
        (["Simply", "supported", "beams", "UDL"], "beam.simple"),
        (["propped", "cantilever"], "beam.propped"),
        (["multi-bay", "portals"], "portal.multi_bay"),
        (["Horne's factor"], "stability.horne_factor"),
        (["classical.multi_bay.portal_method"], "portal.portal_method"),
        (["purlin.gerber_d"], "purlin.gerber_deflection"),
    ],
)
def test_list_finds_by_words(capsys, words, first):
    assert crosscheck(capsys, "list", *words)["checks"][0]["id"] == first


def test_list_says_when_nothing_fits(capsys):
    assert "no check matches 'simple zeppelin'" in crosscheck(capsys, "list", "simple", "zeppelin")


def test_show_and_eval_take_the_name_of_a_function(capsys):
    for name in ("classical.multi_bay.portal_method", "portal_method"):
        shown = crosscheck(capsys, "show", name)["checks"]
        assert [check["id"] for check in shown] == ["portal.portal_method", "portal.portal_method/limit"]
    found = crosscheck(capsys, "eval", "beams.uniform_load", "span=4", "EI=1", "q=3")["results"]
    assert found["classical.beams.uniform_load"]["span_moment"] == pytest.approx(6)
    assert "classical.beams.triangular_load" in crosscheck(capsys, "show", "triangular_load")
