"""Networks in which a waiting limit matters."""

from hypothesis import strategies as st

from tests.brute_rules import RuledNetwork, ruled_networks


@st.composite
def lasting_networks(draw):
    """A few contacts that last much longer than the limit, among short ones that feed and tap them."""
    random = draw(st.randoms(use_true_random=True))
    n, steps, rows = random.randint(3, 7), random.randint(10, 36), []
    for _ in range(random.randint(3, 10)):
        src, first = random.randrange(n), random.randint(1, steps)
        dst = (src + 1) % random.choice([3, n]) if random.random() < 0.5 else random.randrange(n)
        length = random.choice([0, 0, 1, random.randint(2, steps), steps])
        first = random.randint(1, first) if length > 1 else first
        rows.append((src, dst, first, min(steps, first + length)))
    directed, strict = random.random() < 0.7, random.random() < 0.6
    return RuledNetwork(n, steps, tuple(rows), directed, strict, random.choice([0, 1, 1, 2, 2, 3, 5]))


@st.composite
def long_journeys(draw):
    """Only near vertices meet, so that journeys take many hops and rival ones differ in length."""
    random = draw(st.randoms(use_true_random=True))
    n, steps, rows, travels = 7, 16, [], random.random() < 0.5
    for _ in range(random.randint(12, 36)):
        src, first = random.randrange(n), random.randint(1, steps)
        last = (
            first + random.choice([0, 1, 1, 3]) if travels else min(steps, first + random.choice([0, 0, 3]))
        )
        rows.append((src, (src + random.choice([1, 1, 2])) % n, first, last))
    directed, strict = random.random() < 0.6, random.random() < 0.5
    return RuledNetwork(n, steps, tuple(rows), directed, strict, random.choice([None, 0, 1, 2, 4]), travels)


any_ruled = st.one_of(ruled_networks(), lasting_networks())
