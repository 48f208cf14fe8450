"""Thirty tabs on one server, over loopback: `python -m tests.benchmarks.classroom`.

Thirty browsers would need the cores for themselves, so each tab is a websocket client that sends
what the page sends. They play at the fastest speed, while other visitors ask for the most they may.
"""

import asyncio
import json
import tempfile
import time
import urllib.request
import uuid
from contextlib import asynccontextmanager
from pathlib import Path

import psutil
from websockets.asyncio.client import connect

from tests.browser.driving import REPUTATION_APP, serving

TABS, SECONDS = 30, 20


@asynccontextmanager
async def tab(url, path):
    """Yields `send(name, **arguments)`, which returns the seconds until its answer."""
    kernel, page, cookie = (
        uuid.uuid4(),
        uuid.uuid4(),
        {"Cookie": f"solara-session-id={uuid.uuid4()}"},
    )
    address = f"ws{url[4:]}/jupyter/api/kernels/{kernel}/channels?session_id={page}"
    async with connect(address, additional_headers=cookie, max_size=None, proxy=None) as socket:

        async def post(kind, **content):
            header = {
                "msg_id": uuid.uuid4().hex,
                "msg_type": kind,
                "session": str(page),
                "version": "5.2",
            }
            message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
            await socket.send(json.dumps(message | {"channel": "shell", "buffers": []}))

        async def until(trait):
            while True:
                content = json.loads(await socket.recv())["content"]
                if trait in content.get("data", {}).get("state", {}):
                    return content["comm_id"], json.loads(content["data"]["state"][trait])

        await post("comm_open", comm_id="control", target_name="solara.control", data={})
        await post(
            "comm_msg",
            comm_id="control",
            data={"method": "run", "args": {"path": path, "appName": None, "dark": False}},
        )
        screen, _ = await until("opening")

        async def send(name, **arguments):
            start, command = (
                time.perf_counter(),
                {"id": uuid.uuid4().hex, "name": name, "with": arguments},
            )
            event = {"method": "custom", "content": {"event": "command", "data": command}}
            await post("comm_msg", comm_id=screen, data=event)
            _, reply = await until("reply")
            assert reply["id"] == command["id"] and not reply.get("error"), reply
            return time.perf_counter() - start

        yield send
    goodbye = urllib.request.Request(
        f"{url}/_solara/api/close/{kernel}?session_id={page}", b"", cookie
    )
    await asyncio.to_thread(
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open, goodbye
    )


async def visitor(url, path, together, first, command, **arguments):
    async with tab(url, path) as send:
        await together.wait()
        waits, end = [await send(first)], time.monotonic() + SECONDS
        while time.monotonic() < end:
            waits.append(await send(command, **arguments))
            await asyncio.sleep(0.25 if command == "poll" else max(0, 0.025 - waits[-1]))
        return waits[1:]


async def lesson(url, server, greedy):
    together = asyncio.Barrier(TABS + 3 * greedy)
    visitors = [
        visitor(url, f"/?seed={n}", together, "reset", "step", generations=100) for n in range(TABS)
    ]
    if greedy:
        visitors += [
            visitor(url, "/compare?size=200&memory=32", together, "reset", "step", generations=100),
            visitor(url, "/?size=100&topology=small-world", together, "reset", "new_seed"),
            visitor(url, "/phase-map?size=100&mutation=0.1", together, "compute", "poll"),
        ]
    everyone, peak = asyncio.gather(*visitors), 0
    while not everyone.done():
        peak = max(peak, server.memory_info().rss)
        await asyncio.sleep(0.2)
    waits = everyone.result()[:TABS]
    await asyncio.sleep(10)
    print(
        f"{TABS} tabs{' and 3 greedy ones' * greedy}: "
        f"at least {min(map(len, waits)) / SECONDS:.1f} frames a second; "
        f"longest wait for an answer (so for Pause) {max(map(max, waits)):.2f} s; "
        f"{peak / 1e6:.0f} MB at most, {server.memory_info().rss / 1e6:.0f} MB after they closed"
    )


def main():
    command = [*REPUTATION_APP, "--host", "127.0.0.1"]
    with tempfile.TemporaryDirectory() as folder, serving(command, Path(folder, "log")) as process:
        server = psutil.Process(process.pid)
        while server.cpu_percent(1) > 10:  # until any compiling is over
            pass
        print(f"No tabs: {server.memory_info().rss / 1e6:.0f} MB")
        for greedy in (False, True, False):
            asyncio.run(asyncio.wait_for(lesson(process.url, server, greedy), 10 * SECONDS))


if __name__ == "__main__":
    main()
