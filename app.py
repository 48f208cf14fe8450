"""The classroom app: `solara run app.py`. Save this file or the model's, and the page follows."""

from reputation_model import make_app

# The Lab plays whatever you plug in here. Try it: take the # off the lines about grudger.
# docs/extending.md has more, such as a model of your own with a slider.

# def grudger(record):
#     """Give only to those whose remembered acts were all gifts."""
#     return all(action[0] == "C" for action in record)


routes = make_app(
    # strategies=["alld", "stern-judging@0.5", grudger],
    # player_class=MyPlayer,  # a subclass of Player
    # model_class=Taxed,  # a subclass of ReputationModel
    # Controls in Mesa's form, or fixed values: for your model's keywords, or the paper's.
    model_params={
        # "tax": {"type": "SliderFloat", "value": 0.1, "min": 0, "max": 1, "step": 0.05},
        # "benefit": 4,
    },
)
