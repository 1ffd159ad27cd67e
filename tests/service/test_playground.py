import pytest
from browser import chromium_page
from live_server import live_server
from playwright.sync_api import expect

import sbd

TEXT = "Он жил 𝒳 лет на ул. Мира. Потом уехал!"


@pytest.fixture(scope="module")
def page():
    with chromium_page() as page:
        yield page


@pytest.fixture(scope="module")
def url():
    with live_server("serve") as server:
        yield server.url


def paste(page, url, text):
    page.goto(url)
    page.fill("#text", text)
    expect(page.locator("#result")).to_have_js_property("textContent", text, timeout=30_000)


def test_sentences_are_coloured_and_tokens_outlined(page, url):
    paste(page, url, TEXT)
    sentences = page.locator(".sentence")
    assert sentences.all_text_contents() == ["Он жил 𝒳 лет на ул. Мира.", "Потом уехал!"]
    assert len(set(sentences.evaluate_all("all => all.map(n => getComputedStyle(n).backgroundColor)"))) == 2
    assert page.locator(".token").all_text_contents() == [t.text for s in sbd.split(TEXT) for t in s.tokens]
    page.select_option("#tokens", "none")
    expect(page.locator(".token")).to_have_count(0)


def test_a_mark_shows_its_score_and_rules(page, url):
    paste(page, url, TEXT)
    for number, verdict in enumerate(["Does not end", "Ends"]):
        explanation = sbd.Splitter().explain(TEXT)[number]
        page.locator(".mark").nth(number).hover()
        expect(page.locator("#tip")).to_contain_text(f"{verdict} a sentence · score {explanation.score:.3f}")
        expect(page.locator("#tip")).to_contain_text(explanation.rules[0].rule)
        assert explanation.rules[0].description
        expect(page.locator("#tip")).to_contain_text(explanation.rules[0].description)


def test_pasted_html_stays_text_and_nothing_comes_from_outside(page, url):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    paste(page, url, '<img src=x onerror="document.title=1"><b>Bold.</b> <script>alert(1)</script> &amp;')
    expect(page.locator("#result :not(span)")).to_have_count(0)
    assert requested and all(address.startswith(url) for address in requested)


def test_the_sample_is_english_with_russian_beside_it(page, url):
    page.goto(url)
    expect(page.locator("#summary")).to_contain_text("· en-", timeout=30_000)
    expect(page.locator(".sentence[data-label=ru]").first).to_contain_text("ул. Лесной")


@pytest.mark.parametrize("markup", ["html", "markdown"])
def test_a_pages_markup_stays_text(page, url, markup):
    text = '<h1>&lt;img src=x onerror=f()&gt;</h1>\n\n<p>A <img src=x onerror="f()"><b>bold</b> one.</p>'
    paste(page, url, text)
    page.select_option("#markup", markup)
    expect(page.locator(".sentence[data-label=heading]")).to_have_text("&lt;img src=x onerror=f()&gt;")
    expect(page.locator(".chunk")).to_contain_text("<img src=x onerror=f()>")
    expect(page.locator("#result")).to_have_js_property("textContent", text)
    expect(page.locator("#result :not(span), .chunk :not(span, small)")).to_have_count(0)


def test_an_untouched_sample_follows_the_markup(page, url):
    page.goto(url)
    page.select_option("#markup", "markdown")
    expect(page.locator(".chunk small").last).to_contain_text("A new metro line", timeout=30_000)


def test_the_language_and_unmarked_can_be_chosen(page, url):
    paste(page, url, "Council approves new bridge The vote was close.")
    page.check("#unmarked")
    expect(page.locator(".sentence")).to_have_text(["Council approves new bridge", "The vote was close."])
    page.select_option("#lang", label="Russian")
    expect(page.locator("#summary")).to_contain_text("· ru-")


def test_chunks_follow_their_size(page, url):
    paste(page, url, TEXT)
    page.fill("#size", "30")
    expect(page.locator(".chunk span")).to_have_text([chunk.text for chunk in sbd.chunks(TEXT, size=30)])
    page.fill("#overlap", "30")
    expect(page.locator("#chunk-error")).to_contain_text("overlap must be less than size")


def test_too_long_a_text_gets_a_message(page, url):
    page.goto(url)
    page.fill("#text", "word " * 5000)
    expect(page.locator("#error")).to_contain_text("up to 20000 characters")


def test_the_page_asks_for_the_key(page):
    with live_server("serve", "--api-key", "sesame") as server:
        page.goto(server.url)
        page.fill("#key", "sesame")
        expect(page.locator(".sentence").first).to_be_visible(timeout=30_000)
