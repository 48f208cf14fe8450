from reputation_model import ReputationModel


def mirror(record):
    return 1 if record[-1][0] == "C" else 0.25


class Taxed(ReputationModel):
    model_reporters = {"treasury": "treasury"}  # noqa: RUF012

    def __init__(self, tax=0.1, **kwargs):
        self.tax, self.treasury = tax, 0.0
        super().__init__(**{"cost": 1 + tax} | kwargs)

    def step(self):
        self.treasury += self.tax
        super().step()
