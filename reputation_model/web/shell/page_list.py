"""The app's pages, in the order of its menu."""

from typing import NamedTuple

from ..compare.session import Compare
from ..lab.session import Lab
from ..learn.session import Learn
from ..phase_map.session import PhaseMap
from ..tournament.session import Tournament
from .session import Session


class Page(NamedTuple):
    path: str
    title: str
    session: type[Session]  # its view is the file <class name>Page.vue
    takes_settings: bool = False  # its first visit starts from the settings of the page before
    keeps_session: bool = False  # while the tab shows another page, which saves a replay


PAGES = {
    page.path: page
    for page in [
        Page("", "Lab", Lab, takes_settings=True, keeps_session=True),
        Page("learn", "Learn", Learn),
        Page("compare", "Compare", Compare, takes_settings=True, keeps_session=True),
        Page("phase-map", "Phase map", PhaseMap, takes_settings=True),
        Page("tournament", "Tournament", Tournament),
    ]
}
