import json

from live_server import run_sbd

import sbd

TEXT = "- Он жил на ул. Мира. Потом [red]уехал\x1b!\n\nКонец"


def explain(*arguments, stdin=""):
    done = run_sbd("explain", *arguments, stdin=stdin.encode())
    assert done.returncode == 0, done.stderr
    return done


def test_each_candidate_has_its_context_score_decision_and_rules():
    lines = explain(TEXT).stdout.splitlines()
    inside, boundary, _ = sbd.Splitter().explain(TEXT)
    assert lines[0] == f"goes on   {inside.score:.3f}  - Он жил на ул⟦.⟧ Мира. Потом [re"
    assert lines[1].split()[:2] == [
        f"{inside.rules[0].rule}={inside.rules[0].value}",
        f"{inside.rules[0].weight:+.1f}",
    ]
    assert lines[2].startswith(f"boundary  {boundary.score:.3f}")
    assert lines[4].endswith("[red]уехал·⟦!⟧↵↵Конец")
    assert "decided by the override" in lines[5]


def test_json_from_standard_input():
    records = [json.loads(line) for line in explain("--json", "--top", 1, stdin=TEXT).stdout.splitlines()]
    assert [(TEXT[r["start"] : r["end"]], r["boundary"], len(r["rules"])) for r in records] == [
        (".", False, 1),
        (".", True, 1),
        ("!", True, 1),
    ]


def test_a_text_without_candidates_says_so_and_a_mistyped_option_is_no_text():
    assert "No candidates" in explain("Одно предложение.").stderr
    assert "No such option" in run_sbd("explain", "--jsno").stderr
