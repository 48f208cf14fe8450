"""Colours and dashes that stay apart for colour-blind viewers.

Distances are in CAM02-UCS, and are the least of four views: normal vision, and full protanopia,
deuteranopia and tritanopia as Machado, Oliveira and Fernandes (2009) simulate them.
"""

INK, ACCENT = "#1b2430", "#c2410c"
# The paper's yellow, grey and blue, far apart in lightness.
COLOURS = {"cooperation": INK, "allc": "#f7c520", "alld": "#979ca3", "disc": "#1a56b8"}
VIRIDIS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"]

# For all other strategies. The first nine are at least 15 from each other, from COLOURS and from
# white. Each later one is as far as possible from all before it, which ends at less than 4.
SPARE_COLOURS = (  # noqa: SIM905
    "#c32d0f #00e196 #960069 #d2a5ff #e17800 #1e9669 #690000 #8778ff #784b4b #966996 "
    "#69b45a #3c00a5 #d278c3 #5a783c #783cff #694b87 #004b5a #96c3b4 #96001e #007869 "
    "#b4b4d2 #6969b4 #691e2d #ff4b87 #c3c35a #5a0069 #78964b #7896f0 #0000e1 #ff9600 "
    "#a54b69 #699687 #d25a0f #9687a5 #b40096 #d2a578 #3cb496 #3c5a2d #5a2d4b #a569d2 "
    "#ff87c3 #c33c87 #69c396 #c3963c #a52d2d #69b4e1 #2d69d2 #693c4b #a5782d #8778b4 "
    "#5a2d87 #4ba569 #b45a4b #781e00 #78c30f #4b3ce1 #785a78 #875a0f #4b8778 #3c695a "
    "#a5c3f0 #3c2db4 #2d4b0f #87a5b4 #c32d5a #1e87e1 #c37887 #9696d2 #b43ca5 #87b4b4 "
    "#875aff #2dc3ff #874b3c #b44b2d #d278ff #96d278 #0f3c5a #872d78 #d2784b #780078 "
    "#4b4b69 #870f3c #5a1e1e #005a78 #9678a5 #a5961e #a57896 #a5b44b #00c3c3 #7896b4 "
    "#d29687 #a5000f #4b7878 #696987 #3c6996 #78d2d2 #e196e1 #69875a #780f5a #5a1e3c "
).split()

# For the curves of a line chart. Neighbours differ in lightness, and each has its own shape.
CURVE_COLOURS = [COLOURS["disc"], "#e17800", INK, "#69b4e1", "#c32d0f", "#69c396", "#960069"]
CURVE_COLOURS += [COLOURS["alld"]]
SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross"]
SHAPES += ["triangle-right", "triangle-left"]

SOLID, COOPERATION_DASH = [1, 0], [7, 4]
CURVE_DASHES = [SOLID, [8, 3], [2, 3], [10, 3, 2, 3], [14, 4], [4, 6], [2, 3, 2, 8], [6, 2, 2, 2]]
# Thin lines need more than colour, once there are more than six.
SPARE_DASHES = [SOLID] * 3 + [[2, 3], [14, 4], [10, 3, 2, 3], [4, 6], [2, 3, 2, 8]] * 20
