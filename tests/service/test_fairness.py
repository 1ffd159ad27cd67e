"""What one client's work may cost the others. measurements/ has the times and the sizes at full scale."""

import asyncio
import json
import select
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from live_server import live_server
from raw_http import answer, started_request

from sbd.service.memory import Budget
from sbd.service.scheduler import Scheduler, slow_step
from sbd.service.settings import MIB

SHORT = {"text": "It is late. We left."}


@pytest.fixture(scope="module")
def server():
    with live_server("serve") as server:
        server.client.post("/split", json=SHORT)
        yield server


def post_without_waiting(stack, server, **request):
    body = json.dumps(request, ensure_ascii=False).encode()
    return stack.enter_context(started_request(server, body, len(body)))


def test_endless_chinese_bodies_hold_up_no_shorter_request(server):
    with ExitStack() as stack:
        for _ in range(2):
            post_without_waiting(stack, server, text="我们在北京大学学习" * 500_000)
        for repeats in (1, 1000, 20_000):
            reply = server.client.post("/split", json={"text": "It is late. " * repeats, "tokens": "none"})
            assert len(reply.json()["sentences"]) == repeats
        assert 'route="/split",status="499"' not in server.client.get("/metrics").text


def test_new_lists_of_abbreviations_are_rationed_and_hold_up_nobody(server):
    known = SHORT | {"abbreviations": ["Zorb"]}
    assert server.client.post("/split", json=known).status_code == 200
    with ExitStack() as stack:
        new = [post_without_waiting(stack, server, **SHORT, abbreviations=[f"a{n}"]) for n in range(12)]
        select.select(new, [], [], 60)  # the first reply is a refusal, so the queue is full
        for request in (SHORT, known, SHORT | {"text": "It is late. " * 2000}):
            assert server.client.post("/split", json=request).status_code == 200
        assert len(select.select(new, [], [], 0)[0]) < len(new)
        assert {answer(connection)[0] for connection in new} == {200, 503}


@pytest.mark.parametrize(("path", "unit"), [("/split", "a|b|"), ("/chunk?size=100000", "a b ")])
def test_the_tokens_of_an_endless_sentence_are_never_held_together(path, unit):
    with live_server("serve") as server:
        server.client.post(path, json={"text": unit})
        before = server.peak_megabytes
        with server.client.stream("POST", path, json={"text": unit * (MIB // 2)}) as response:
            assert sum(map(len, response.iter_bytes())) > 50 * MIB
        assert server.peak_megabytes - before < 60


def test_max_length_cuts_a_sentence_that_a_stream_would_refuse():
    with live_server("serve", "--max-body", "32MiB") as server:
        request = {
            "text": "and " * 5_500_000,
            "max_length": 1_000_000,
            "tokens": "none",
            "include_text": False,
        }
        assert len(server.client.post("/split", json=request).json()["sentences"]) == 22


def test_requests_that_wait_for_memory_are_all_answered(server):
    request = {"text": "<p>😀 It is late." + " " * 900_000, "markup": "html"}
    with ExitStack() as stack:
        replies = [
            answer(each) for each in [post_without_waiting(stack, server, **request) for _ in range(5)]
        ]
    assert [(status, reply["sentences"][0]["plain"]) for status, reply in replies] == [
        (200, "😀 It is late.")
    ] * 5


def on_a_loop(scenario):
    with ThreadPoolExecutor() as pool:  # the browser tests may hold this thread's event loop
        return pool.submit(asyncio.run, scenario(Scheduler())).result(60)


def test_costly_work_is_not_given_the_event_loop_again():
    def costly():
        deadline = time.thread_time() + 0.1
        while time.thread_time() < deadline:
            pass
        return threading.get_ident()

    async def scenario(scheduler):
        return [await scheduler.run(10, work) == threading.get_ident() for work in (costly, costly)]

    assert on_a_loop(scenario) == [True, False]


def test_a_slow_step_leaves_the_event_loop_and_its_lane_free():
    lock = threading.Lock()

    def loading():
        with slow_step(lock):
            return "loaded"

    async def scenario(scheduler):
        with lock:
            load = asyncio.create_task(scheduler.run(10, loading))
            await asyncio.sleep(0)
            assert await scheduler.lane(10).run(lambda: "other") == "other"
            assert not load.done()
        return await load

    assert on_a_loop(scenario) == "loaded"


def test_a_budget_admits_in_order_what_fits_and_a_larger_need_alone():
    budget, inside, seen = Budget(10), set(), []

    async def use(need):
        async with budget.reserved(need):
            inside.add(need)
            seen.append(sorted(inside))
            await asyncio.sleep(0.01)
            inside.remove(need)

    async def scenario(_scheduler):
        await asyncio.gather(*map(use, [6, 3, 99, 1]))

    on_a_loop(scenario)
    assert seen == [[6], [3, 6], [99], [1]]
