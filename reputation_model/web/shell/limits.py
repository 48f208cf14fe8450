"""What one visitor may ask of the server, whatever the page, in the order of docs/serving.md."""

TABS = 150
TABS_BEFORE_A_CLASS = 8  # with more tabs the Mesa agents would be too slow, as in a class
RECONNECT_SECONDS = 300  # how long the server keeps the runs of a disconnected tab
KEPT_MB = 4  # of `Visit.kept`
STORED_MB = 0.2  # of `Visit.stored`
MESSAGE_MB = 5
MESSAGE_DEPTH = 20
MESSAGE_LISTS = 300_000  # lists and objects; each takes far more memory than its two brackets
MESSAGES_A_SECOND = 100
MB_A_SECOND = 1
