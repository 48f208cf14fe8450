from tests.web.visitor import Visitor


class Student(Visitor):
    def __init__(self, query="", **held):
        super().__init__(query, "learn", **held)
        self.finish()

    def do(self, command, **arguments):
        """Returns the step as it is then shown."""
        assert not self.send(command, **arguments).get("failed"), self.state["error"]
        return self.finish().step

    @property
    def step(self):
        return self.state["step"]
