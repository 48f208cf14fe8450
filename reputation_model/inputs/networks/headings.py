"""What headings say about which columns hold the players."""

import re

Pair = tuple[int, int]  # two columns, counted from 0

_ENDS = [("source", "target"), ("from", "to"), ("src", "dst")]
_ROLES = [
    *_ENDS,
    *[("i", "j"), ("u", "v"), ("ego", "alter"), ("head", "tail"), ("donor", "recipient")],
    *[("sender", "receiver"), ("sender", "recipient"), ("origin", "destination")],
    *[("source", "destination"), ("src", "dest"), ("src", "trg"), ("src", "tgt")],
]
_PLAYER = "(?:node|vertex|player|person|user|actor|agent|member|student|name|label|id)"
_NUMBERED = re.compile(rf"({_PLAYER}{{1,3}}|v)([01ai])({_PLAYER}?)")
_SECOND = {"0": "1", "1": "2", "a": "b", "i": "j"}
_LIKELY_HEADING = re.compile(
    r"(source|target|from|to|node|vertex|player|person|user|name|id|donor|recipient|ego|alter|"
    r"start|end|head|tail)+(\d|[ab])?|[uvij]"
)
_NO_PLAYER = re.compile(
    r"unnamed\d+|index|row(id|names?)?|edge(id)?|t|ts|(contact|start|end|unix)?time(stamp|step)?s?|"
    r"date(time)?|day|year|duration|w|weights?|count|value|rating|sign|strength|type|layer|"
    r"step|round|wave|period|when|score|amount"
)
_NOMINATION = re.compile(
    r".*(friend|alter|nomination|nominee|choice|neighbou?r|contact|partner|peer|advis[eo]r)s?"
    r"(id|name)?|nom"
)
# Nominations may be counted without digits: friend_a and friend_b, or first and second choice.
_COUNTING_WORD = re.compile(r"[\W_][a-z]$|^(first|second|third|fourth|fifth)", re.IGNORECASE)
_TIE = re.compile(
    r"(.*[\W_])?ties?([\W_]?(value|present|strength))?|(is|has|are)?[\W_]?"
    r"(tied?|link(ed)?|friends?|friendship|connected|present|exists|knows|nominated)|(is|has)_?edge"
)
_WEIGHT = re.compile(r"w|weights?|count|value|strength|freq(uency)?")


def normalise(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:100]).lower()


def source_and_target(cells: list[str]) -> Pair | None:
    """Find 'source' and 'target', or a like pair that cannot be the names of two players."""
    headings = [normalise(cell) for cell in cells]
    for one, other in _ENDS:
        if one in headings and other in headings:
            return headings.index(one), headings.index(other)
    return None


def named_pair(cells: list[str]) -> Pair | None:
    """Find the leftmost pair such as 'i' and 'j', 'node1' and 'node2', or 'FromId' and 'ToId'."""
    headings = [normalise(cell) for cell in cells[:100]]
    for at, heading in enumerate(headings):
        partners = [
            match[1] + other + match[2]
            for one, other in _ROLES
            if (match := re.fullmatch(f"({_PLAYER}?){one}({_PLAYER}{{0,2}})", heading))
        ]
        if match := _NUMBERED.fullmatch(heading):
            stem, mark, rest = match.groups()
            # V1, V2, V3 only count the columns.
            if f"{stem}3{rest}" not in headings and (mark != "0" or f"{stem}2" not in headings):
                partners.append(stem + _SECOND[mark] + rest)
        for partner in partners:
            if partner in headings:
                return at, headings.index(partner)
    return None


def numbered_groups(headings: list[str]) -> dict[str, list[int]]:
    """Return the columns of headings that differ only in a number, by what they have in common."""
    groups: dict[str, list[int]] = {}
    for at, heading in enumerate(headings[:1000]):
        stem = normalise(_COUNTING_WORD.sub("", heading[:100]))
        stem = re.sub(r"\d+(st|nd|rd|th)?", "", stem if is_nomination(stem) else normalise(heading))
        if stem and stem != normalise(heading):
            groups.setdefault(stem, []).append(at)
    return {stem: places for stem, places in groups.items() if places[1:] and places[0]}


def is_nomination(stem: str) -> bool:
    return bool(_NOMINATION.fullmatch(stem))


def is_player(heading: str) -> bool:
    return bool(re.fullmatch(rf"({_PLAYER}|ego|respondent|pupil){{1,2}}", normalise(heading)))


def tie_columns(headings: list[str], places: list[int]) -> tuple[list[int], bool]:
    """Return those of `places` that are headed as ties, or else as weights, and if as weights."""
    headed = {at: headings[at][:100].lower() for at in places if at < len(headings)}
    if ties := [at for at, heading in headed.items() if _TIE.fullmatch(heading)]:
        return ties, False
    return [at for at, heading in headed.items() if _WEIGHT.fullmatch(heading)], True


def may_mark_ties(headings: list[str], at: int, first_player: int) -> bool:
    if at >= len(headings):
        return at > first_player
    heading = normalise(headings[at])
    is_value = heading in ("rating", "sign", "score", "amount") or bool(_WEIGHT.fullmatch(heading))
    return is_value or not (holds_no_players(headings, at) or is_player(heading))


def is_likely_heading(cell: str) -> bool:
    return bool(_LIKELY_HEADING.fullmatch(normalise(cell))) or is_nomination(normalise(cell))


def holds_no_players(headings: list[str], at: int) -> bool:
    """Whether it is a time, a weight, or the unnamed column of row numbers of R and pandas."""
    if at == 1 and "".join(map(normalise, headings[:2])) in ("st", "vw"):
        return False  # mathematicians call an edge's ends s and t, or v and w
    return not headings[at] or bool(_NO_PLAYER.fullmatch(normalise(headings[at])))


def in_comment(comment: str, width: int) -> list[str]:
    """Return the headings in a comment such as '# source, target, weight', or none for prose."""
    comment = re.sub(r"^\w++:", "", comment).strip()
    is_listed = bool(re.search(r"[,;\t|]", comment))
    cells = [cell.strip(' "') for cell in re.split(r"[,;\t|]" if is_listed else " +", comment)]
    pair = source_and_target(cells) or named_pair(cells)
    if pair == (0, 1):
        return cells
    # Words before or between the two would move them, so those must clearly be headings.
    before = [at for at in range(max(pair)) if at not in pair] if pair else []
    is_sure = is_listed or all(holds_no_players(cells, at) for at in before)
    return cells if len(cells) == width and is_sure else []
