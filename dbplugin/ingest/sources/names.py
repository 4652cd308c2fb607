"""What the name of a column says about it."""

import re
from collections.abc import Sequence

from dbplugin.ingest.options import LoadOptions


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


USUAL = {
    "src": (
        _set("src source from u srcid sourceid fromid fromnode fromnodeid sourcenode srcnode"),
        _set("sender caller actor origin node1 nodea vertex1 id1 user1 person1 i"),
    ),
    "dst": (
        _set("dst target to v dest destination tgt dstid targetid toid tonode tonodeid targetnode dstnode"),
        _set("receiver recipient callee node2 nodeb vertex2 id2 user2 person2 j"),
    ),
    "time": (
        _set("time t timestamp datetime ts unixtime unixts epoch"),
        _set("step timestep date day when at start starttime begin onset snapshot firststep"),
    ),
}
"""For each role its usual names, the surer ones first."""

SURE_SIDES = {
    "src": _set("src source from sender caller origin"),
    "dst": _set("dst dest destination target to receiver recipient callee"),
}
SIDES = {
    "src": SURE_SIDES["src"]
    | _set("start orig originator payer debtor infector pickup departure dep tx sending calling")
    | _set("von absender quelle origen origine remitente expéditeur"),
    "dst": SURE_SIDES["dst"]
    | _set("end resp beneficiary payee creditor infectee dropoff arrival arr rx receiving called tgt")
    | _set("an nach empfänger ziel destino destinazione destinatario destinataire"),
}
"""The words that tell which end of a contact a column holds."""
SURE_VERTEX_WORDS = _set("id name user node vertex person account ip address email")
VERTEX_WORDS = SURE_VERTEX_WORDS | _set(
    "station stop airport host device wallet farm holding subreddit player individual ind participant "
    "actor agent member animal case code number addr mac idx index i h p n v"
)
_THINGS = _set(
    "item product movie film page article book song track artist video place venue location poi room "
    "course event group tag paper repo project post thread topic business shop store merchant game hotel "
    "doctor nurse ward household hospital school company question recipe app ad category sku isbn "
    "class provider"
)
"""What people have contacts with that is no other person."""
QUANTITIES = _set(
    "value amount amt weight price fee cost balance total sum size bytes count quantity qty volume gas "
    "score rating distance rssi salary wei satoshi satoshis cents"
)
_COUNTERS = _set("block blocknumber round tick frame wave period step snapshot iteration turn")
RUNS = _set(
    "session run trial replicate repetition simulation sim phase game match half wave round period "
    "experiment recording season episode chapter scene"
)
"""What may each have a clock of its own."""
FRACTIONS = _set("ms msec millis millisecond milliseconds us usec micros microseconds ns nsec nanos subsec")
_ENDS = _set("end ended ends until till stop stopped terminus finish finished off out checkout exit")
_UNDOINGS = _set("deleted removed closed dissolved discharge discharged")
"""These name an end beside a word for a time, as in "deleted_at". Alone they may be a yes or no."""
_ARRIVALS = _set("arrival arr arrive arrives arrived dropoff")
LENGTHS = _set("duration dur length elapsed")
_SPENT_ON = _set("travel air talk flight trip ride journey transit")
OFFSETS = _set("offset tz timezone zone utcoffset gmtoffset tzoffset")

PARTS = {
    "year": _set("year yr yyyy yy jahr annee année ano año anno"),
    "quarter": _set("quarter qtr"),
    "month": _set("month mon mo mm mth mnth monat mois mes mês mese"),
    "week": _set("week wk"),
    "day": _set("day dd dy dom dayofmonth doy yday dayofyear tag jour dia día giorno"),
    "hour": _set("hour hours hourofday hr hh stunde heure hora"),
    "minute": _set("minute minutes min mi"),
    "second": _set("second seconds sec secs ss"),
}
"""The parts of a time, from the largest."""

_TIME_WORDS = _set(
    "time t timestamp datetime ts date day epoch unixtime unix utc when at on created sent posted "
    "departure departs dep datum fecha zeit"
)
_TYPES_AND_UNITS = _set("s sec secs seconds ms millis us ns utc unix long int float double localdatetime")
_OF_CONTACTS = _set(
    "departure dep start sent posted contact event call transaction transfer movement move timestamp"
)
_NEVER_OF_CONTACTS = _set("birth birthday birthdate dob born expiry expiration expires due")
_SELDOM_OF_CONTACTS = _set(
    "joined registered registration signup updated modified loaded export exported import imported ingested"
)
_RELATIONS = _set(
    "friend contact partner follower followee followed following parent child neighbor neighbour peer other "
    "manager reply target referrer referred mentioned cited citing alter counterparty "
    "loser opponent away right second ratee answerer"
)
_CLOCK_WORDS = _set("time of day local sched scheduled crs actual planned")
_UNIT_SECONDS = {
    "year": 31_536_000,
    "month": 2_592_000,
    "week": 604_800,
    "day": 86_400,
    "hour": 3600,
    "minute": 60,
}
_LENGTH_UNITS = {
    "ms": _set("ms msec millis milliseconds"),
    "s": _set("s sec secs seconds"),
    "m": _set("min mins minutes"),
    "h": _set("h hr hrs hours"),
    "d": _set("days"),
}
_IDENTIFIERS = _set("id no nr number phone msisdn hash key ref code")


_PARTNERS = {"src dst", "source target", "source destination", "from to", "u v", "i j", "caller callee"}
_PARTNERS |= {"sender receiver", "sender recipient", "origin destination", "origin dest", "actor recipient"}
_NUMBERINGS = ({"1": "2"}, {"a": "b"}, {"i": "j"})
_GIVERS = _set("debit parent lender donor giver exporter supplier by")
_TAKERS = _set("credit child borrower taker importer")


def simplified(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def words(name: str) -> list[str]:
    """The words of toUserID2 are to, user, id and 2."""
    return [word.lower() for word in re.findall(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])|\d+", name)]


def has_word(name: str, among: frozenset[str]) -> bool:
    return simplified(name) in among or not among.isdisjoint(words(name))


def is_usual(name: str, role: str) -> bool:
    return any(simplified(name) in rank for rank in USUAL[role])


def named_roles(cells: Sequence[str], options: LoadOptions) -> int:
    """How many of the three roles these cells would name, were they the header."""
    names = {simplified(cell) for cell in cells}
    asked = {role: simplified(str(column).split(",")[0]) for role, column in options.given(USUAL).items()}
    return sum(
        any(names & rank for rank in ranks)
        or (role in asked and not asked[role].isdigit() and asked[role] in names)
        for role, ranks in USUAL.items()
    )


def are_numbered(first: str, second: str) -> bool:
    """Whether the names differ only as "user_a" and "user_b", or "id1" and "id2", do."""
    one, other = words(first), words(second)
    return one != other and any([marks.get(word, word) for word in one] == other for marks in _NUMBERINGS)


def are_partners(one: str, other: str) -> bool:
    """Whether the two names, in either order, are a usual pair."""
    pairs = ((one, other), (other, one))
    return any(f"{simplified(a)} {simplified(b)}" in _PARTNERS or are_numbered(a, b) for a, b in pairs)


def seem_reversed(first: str, second: str) -> bool:
    """Such as "node2" before "node1", "cited" before "citing", or "followee" before "follower"."""
    one, other = set(words(first)) - set(words(second)), set(words(second)) - set(words(first))
    passive = any(word.endswith(("ee", "ed")) for word in one)
    active = any(word.endswith(("er", "or", "ing")) for word in other)
    sided = bool(one & (SIDES["dst"] | _TAKERS) or other & (SIDES["src"] | _GIVERS))
    return are_numbered(second, first) or (passive and active) or sided


def is_quantity(name: str) -> bool:
    return bool(name) and set(words(name) or [name]) <= QUANTITIES


def speaks_of_time(name: str) -> bool:
    """Whether it could name the time of a contact, which a date of birth or of an export is not."""
    return has_word(name, _TIME_WORDS) and not is_about_another_time(name)


def is_surer_time(name: str, than: str) -> bool:
    """Such as "departure_date" beside "lot_date"."""
    sure = has_word(name, _OF_CONTACTS) or is_about_another_time(than)
    return (
        speaks_of_time(name) and sure and not (has_word(than, _OF_CONTACTS) or has_word(name, _IDENTIFIERS))
    )


def is_about_another_time(name: str) -> bool:
    return has_word(name, _NEVER_OF_CONTACTS | _SELDOM_OF_CONTACTS)


def is_time_with_unit(name: str) -> bool:
    """Such as "Time (s)", "ts_ms" or "timestamp:long"."""
    first, *rest = words(name) or [""]
    return is_usual(first, "time") and set(rest) <= _TYPES_AND_UNITS | _TIME_WORDS


def denies_time(name: str) -> bool:
    """Whether it names an amount, an identifier or a time that is not the contact's."""
    other = has_word(name, QUANTITIES | _IDENTIFIERS) and not has_word(name, _TIME_WORDS | _COUNTERS)
    return other or has_word(name, _NEVER_OF_CONTACTS)


def names_an_end(name: str) -> bool:
    """Such as "end", "ended_at", "valid_to" or "last_step", but not "end_station"."""
    own = set(words(name))
    about_time = own - _TIME_WORDS - _TYPES_AND_UNITS - _set("valid step seen contact check")
    plain = simplified(name) in ("endtime", "enddate", "stoptime", "laststep", "tend")
    endings = _ENDS | {"to", "last"} | (_UNDOINGS if own & _TIME_WORDS else frozenset())
    return plain or (len(about_time) == 1 and about_time <= endings)


def names_a_vertex(name: str) -> bool:
    """Such as "from_stop" or "to_user"."""
    own, sides = set(words(name)), SURE_SIDES["src"] | SURE_SIDES["dst"]
    return bool(own & sides and own & VERTEX_WORDS) and own <= sides | VERTEX_WORDS


def names_an_arrival(name: str) -> bool:
    own = set(words(name))
    return bool(own & _ARRIVALS) and (len(own) == 1 or bool(own & _TIME_WORDS))


def names_a_later_time(name: str) -> bool:
    return names_an_end(name) or names_an_arrival(name)


def names_a_length(name: str) -> bool:
    """A bare "length" is as often that of a message or a road."""
    joined_up = simplified(name).endswith(("duration", "billsec"))
    return (
        joined_up
        or has_word(name, LENGTHS - {"length"})
        or (has_word(name, LENGTHS) and has_word(name, _TYPES_AND_UNITS | _SPENT_ON | {"call", "contact"}))
    )


def is_short_unit(name: str) -> bool:
    """Such as "seconds" or "mins". The singular is more often a part of the time."""
    return simplified(name) in ("seconds", "secs", "minutes", "mins")


def names_a_travel_time(name: str) -> bool:
    """Such as "travel_time" or "air_time"."""
    *before, last = words(name) or [""]
    return last == "time" and len(before) == 1 and before[0] in _SPENT_ON


def names_a_clock(name: str) -> bool:
    own = set(words(name))
    timed = not own.isdisjoint(("time", "dep", "departure"))
    return not own.isdisjoint(("hhmm", "clock", "uhrzeit")) or (timed and own <= _CLOCK_WORDS | _OF_CONTACTS)


def is_counter(name: str) -> bool:
    """Such as "block_number", "round" or "time_ms", whose small numbers may be the time."""
    counts = set(words(name) or [""]) <= _COUNTERS | _set("number no nr num index id height")
    return is_time_with_unit(name) or (counts and has_word(name, _COUNTERS))


def unit_named(name: str) -> tuple[str, int] | None:
    """What a column of numeric times says that it counts, and the whole seconds in that."""
    own = words(name)
    for unit, spellings in {"ms": "ms millis msec", "us": "us usec micros", "ns": "ns nanos"}.items():
        if not _set(spellings).isdisjoint(own):
            return unit, 0
    part = "day" if "date" in own and "time" not in own else (part_named(name) or ("", ""))[0]
    return (f"{part}s", _UNIT_SECONDS[part]) if part in _UNIT_SECONDS else None


def length_unit_named(name: str) -> str | None:
    """What a column of lengths says that it counts, as a time's unit is written: "m" for "duration_min"."""
    own = words(name)
    return next((unit for unit, spellings in _LENGTH_UNITS.items() if not spellings.isdisjoint(own)), None)


def are_of_two_kinds(one: str, other: str) -> bool:
    """Such as "user_id" and "item_id", but not "user_id" and "friend_id" or "from_page" and "to_page"."""
    first, second = (
        {word for word in words(name) if len(word) > 1 and not word.isdecimal()} for name in (one, other)
    )
    if (simplified(one), simplified(other)) in (("u", "i"), ("uid", "iid")):
        return True
    if (first ^ second) & (SIDES["src"] | SIDES["dst"] | _RELATIONS) or first <= second or second <= first:
        return False
    things = any(name.removesuffix("id") in _THINGS for name in map(simplified, (one, other)))
    return things or bool((first ^ second) & _THINGS) or "id" in first & second


def part_named(name: str) -> tuple[str, str] | None:
    """The part of a time that it names, and the rest of the name: ("year", "dep") for "dep_year"."""
    own = words(name)
    for part in ("day", "hour"):
        if simplified(name) in PARTS[part]:
            return part, ""
    found = [(part, word) for part, names in PARTS.items() for word in own if word in names]
    if len(found) != 1:
        return None
    part, word = found[0]
    return part, "".join(other for other in own if other not in (word, "name", "num", "number", "no"))
