import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from live_server import live_server, run_sbd, wait_for
from own_models import build_model
from prometheus_client.parser import text_string_to_metric_families

TEXT = "Раз; два: Три. Четыре"
AT_SEMICOLON, AT_COLON = ("Раз;", "два: Три. Четыре"), ("Раз; два:", "Три. Четыре")
NEW_CONNECTION = {"Connection": "close"}


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    return build_model(folder / "semicolon.sbd", ";"), build_model(folder / "colon.sbd", ":")


def split(server, text=TEXT, **options):
    response = server.client.post("/split", json={"text": text, **options}, headers=NEW_CONNECTION)
    reply = response.raise_for_status().json()
    return reply["model"], tuple(sentence["text"] for sentence in reply["sentences"])


def metric(server, name, **labels):
    families = text_string_to_metric_families(server.client.get("/metrics", headers=NEW_CONNECTION).text)
    return sum(s.value for family in families for s in family.samples if (s.name, s.labels) == (name, labels))


def test_the_first_model_serves_its_language_and_the_others_have_names(models):
    with live_server("serve", "--model", models[0], "--model", models[1]) as server:
        assert split(server)[1] == split(server, lang="ru")[1] == AT_SEMICOLON
        assert split(server, model="colon")[1] == AT_COLON
        assert split(server, model="ru")[1] == ("Раз; два: Три.", "Четыре")
        assert split(server, "He came; he left.")[1] == ("He came; he left.",)
        assert server.client.post("/split", json={"text": TEXT, "model": str(models[1])}).status_code == 422


def test_auto_gives_a_paragraph_to_the_operators_model_of_its_language(models):
    english = "The committee met on Friday; it approved the new bridge over the river. " * 4
    russian = "Комитет собрался в пятницу; он одобрил новый мост через реку. Все были очень довольны этим."
    with live_server("serve", "--model", models[0]) as server:
        sentences = split(server, f"{english}\n\n{russian}")[1]
        assert sentences[3:] == (sentences[0], "Комитет собрался в пятницу;", russian.partition("; ")[2])


def test_a_model_for_another_language_is_what_auto_means(tmp_path):
    with live_server("serve", env={"SBD_MODEL": str(build_model(tmp_path / "mn.sbd", ";", "mn"))}) as server:
        assert split(server)[1] == split(server, lang="mn")[1] == AT_SEMICOLON


def test_word_lists_and_lexicons_reach_the_tokens(tmp_path):
    (tmp_path / "phrases.txt").write_text("синий кит\n", encoding="utf-8")
    (tmp_path / "words.txt").write_text("喜欢北\n", encoding="utf-8")
    built = run_sbd("lexicon", "build", tmp_path / "words.txt", "--lang", "zh", "--out", tmp_path / "zh.lex")
    assert built.returncode == 0, built.stderr
    extras = ["--words", f"phrases={tmp_path / 'phrases.txt'}", "--lexicon", tmp_path / "zh.lex"]
    with live_server("serve", *extras) as server:
        for text in ["синий кит", "喜欢北"]:
            reply = server.client.post("/split", json={"text": text, "tokens": "search"}).json()
            assert [token["text"] for token in reply["sentences"][0]["tokens"]] == [text]


def test_a_model_is_swapped_under_load_and_a_damaged_one_is_not(models, tmp_path):
    served = shutil.copy(models[0], tmp_path / "mine.sbd")
    with live_server("serve", "--model", served, "--workers", 2) as server, ThreadPoolExecutor() as pool:
        stop, answers = threading.Event(), []

        def keep_asking():
            while not stop.wait(0.005):
                answers.append(split(server))

        old = split(server)
        traffic = pool.submit(keep_asking)
        try:
            served.write_bytes(models[1].read_bytes()[:-40])
            wait_for(lambda: metric(server, "sbd_model_reloads_total", result="failed") >= 2)
            assert set(answers) == {old}
            assert any(model["stale"] for model in server.client.get("/health").json()["models"])
            assert "the model mine stays as it was" in server.log

            shutil.copy(models[1], tmp_path / "next").replace(served)
            wait_for(lambda: metric(server, "sbd_model_reloads_total", result="ok") == 2)
            new = split(server)
        finally:
            stop.set()
        traffic.result()
        assert (old[1], new[1]) == (AT_SEMICOLON, AT_COLON)
        assert old[0] != new[0] and set(answers) <= {old, new}
        assert not any(model["stale"] for model in server.client.get("/health").json()["models"])
        # Both workers have reloaded, and the sum of their counts is every request.
        total = len(answers) + 2
        wait_for(lambda: metric(server, "sbd_requests_total", route="/split", status="200") == total)
