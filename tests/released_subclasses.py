"""Code as a user of release 5886a08 may have written it. Pickles in data/pickles-2 name it."""

from reputation_model import Player, ReputationModel
from reputation_model.agents import GIFT, REFUSAL


def grudger(record, most=0):
    return sum(action[0] == "D" for action in record) <= most or 0.2


class Rich(ReputationModel):
    """It uses words that later became parameters."""

    model_reporters = {"population": "population"}  # noqa: RUF012
    imitation = "by wealth"

    def __init__(self, start=0, **kwargs):
        super().__init__(**kwargs)
        self.start, self.population, self.outputs, self.updating = start, 0, [], False

    def take_stock(self):
        super().take_stock()
        self.population += self.start
        self.outputs.append(self.imitation)


class Copying(Player):
    """It has a copy of that release's `donate`, and leaves out some turns."""

    def decide(self, recipient):
        return recipient.memory[-1][0] == "C"

    def donate(self, recipient):
        if recipient.memory[0] == "DD":
            return
        gives = self.decide(recipient)
        action = (GIFT if gives else REFUSAL)[recipient.memory[-1]]
        if self.model.twists:
            gives, action = self.model.twists.alter(self, recipient, gives, action)
        if gives:
            self.gifts_given += 1
            recipient.gifts_received += 1
        self.memory.append(action)
