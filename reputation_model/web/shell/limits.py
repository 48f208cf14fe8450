"""What one visitor may ask of the server, whatever the page."""

TABS = 150
TABS_BEFORE_A_CLASS = 8  # more are treated as a class: the agents would be too slow
RECONNECT_SECONDS = 300  # how long the server keeps the runs of a disconnected tab
KEPT_MB = 4
STORED_MB = 0.2
MESSAGE_MB = 5
MESSAGE_DEPTH = 20
MESSAGE_LISTS = 300_000  # and objects: each takes far more memory than its two brackets
MESSAGES_A_SECOND = 100
MB_A_SECOND = 1
