"""The Learn page's server side, which hands out the lesson's parts and its file.

The lesson always plays the built-in model, whatever app.py plugs in.
"""

import time
from urllib.parse import parse_qsl

from ...inputs.values import Choice, InputError, Whole, read, shown
from ..server.jobs import Job
from ..shell.session import Reply, Session, Visit
from . import download, lesson
from .sharing import finish

TOPICS = Choice(tuple(step.topic for step in lesson.STEPS))
# What the links ?step=1 to ?step=7 open.
NUMBERED = ("crowd", "score", "choosy", "strict", "punishers", "standing", "stern")
COMMAND_SECONDS = 0.2  # a part that takes longer to play is finished by a job


class Learn(Session):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self.topic = TOPICS.options[0]
        self._export: Job | None = None
        try:
            self._follow(visit.query)
        except InputError as error:
            self.problem = f"{error} The page leaves that part of the link out."

    def view(self) -> Reply:
        return {"lesson": lesson.outline(), "exported": None} | self.on_open(self.topic)

    def on_open(self, topic: str) -> Reply:
        """Put a step in the address. The page does not wait for this."""
        self.topic = read("topic", topic, TOPICS)
        return {"topic": self.topic, "query": f"topic={self.topic}"}

    def on_load(self, topic: str, place: int) -> Reply:
        """Send a step's content at one place, now or as the result of a job."""
        topic = read("topic", topic, Choice(tuple(lesson.LOADABLE)))
        place = read("place", place, Whole(0, lesson.LOADABLE[topic].places - 1))

        def reply(packed: str) -> Reply:
            return {"part": {"topic": topic, "place": place, "packed": packed}}

        deadline = time.monotonic() + COMMAND_SECONDS
        if all(time.monotonic() < deadline for _ in lesson.part(topic, place)):
            return reply(finish(lesson.part(topic, place)))
        return self.start(lesson.part(topic, place), "Playing the model", reply)

    def on_download(self) -> Reply:
        """Ask for the lesson's file. The lesson goes on while the file is made."""
        self._export = download.export_job()
        return self._export_progress()

    def on_poll(self) -> Reply:
        """Send a finished part, or else news of the file, which can wait for the next poll."""
        return super().on_poll() or self._export_progress()

    def _export_progress(self) -> Reply:
        if not (job := self._export):
            return {"exported": None, "pollEvery": None}
        if not job.outcome.done():
            return {"exported": job.progress or 0.0, "pollEvery": 0.5}
        self._export = None
        job.outcome.result()
        file = {"name": download.NAME, "url": download.NAME}
        return {"exported": None, "pollEvery": None, "download": file}

    def _follow(self, query: str) -> None:
        pairs = parse_qsl(query, keep_blank_values=True)
        name, text = next((pair for pair in pairs if pair[0] in ("topic", "step")), ("", ""))
        if name == "topic":
            self.topic = read(name, text, TOPICS)
        elif name == "step":
            self.topic = NUMBERED[min(read(name, text, Whole(1, 99)), len(NUMBERED)) - 1]
        if name:
            pairs.remove((name, text))
        if pairs:
            raise InputError(f"A link to the lesson takes one topic, and not {shown(pairs[0][0])}.")
