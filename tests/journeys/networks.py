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


any_ruled = st.one_of(ruled_networks(), lasting_networks())
