"""A naive reading of the search language, which shares no code with the engine.

A record is a list of (tag, words). An expression is ("term", words, truncated, tags) or
(operator, left, right).
"""

from hypothesis import strategies as st

WORDS = ["sol", "sola", "mar", "rio", "luz"]
BINDING = {"+": 1, "*": 2, "^": 2, "(G)": 3, "(F)": 4, ".": 5, ". .": 5, "$": 5, "$ $": 5}
# BIBES indexes 17 by word, 76 whole, and 118 both ways.
BY_WORD, WHOLE = {17, 18, 118}, {18, 76, 118}


def random_record(random):
    tags = [18, *random.choices([17, 17, 76, 118], k=random.randint(1, 4))]
    return [
        (tag, random.choices(WORDS, k=random.randint(1, 2 if tag == 76 else 4))) for tag in tags
    ]


def expressions(public):
    word = st.sampled_from([*WORDS, "so"])
    words = st.tuples(word) | st.tuples(word) | st.tuples(word, word)
    tags = st.sampled_from([()] if public else [(), (), (), (17,), (76, 118)])
    terms = st.tuples(st.just("term"), words, st.booleans(), tags)
    if public:
        # A plain phrase is looked up in the card's text, where two names may stand side by side.
        terms = terms.filter(lambda term: len(term[1]) == 1 or term[2])
    operators = st.sampled_from(list(BINDING))
    return st.recursive(terms, lambda side: st.tuples(operators, side, side), max_leaves=5)


def written(expression, weakest=0):
    """With no more parentheses than it needs, which puts precedence to the test."""
    if expression[0] == "term":
        _, words, truncated, tags = expression
        qualifier = f"/({','.join(map(str, tags))})" if tags else ""
        return " ".join(words) + "$" * truncated + qualifier
    operator, left, right = expression
    binding = BINDING[operator]
    text = f"{written(left, binding)} {operator} {written(right, binding + 1)}"
    return f"({text})" if binding < weakest else text


def dictionary_stretches(tag, words):
    each_word = [(at, at) for at in range(len(words))] if tag in BY_WORD else []
    return each_word + ([(0, len(words) - 1)] if tag in WHOLE else [])


def every_stretch(tag, words):
    return [(first, last) for last in range(len(words)) for first in range(last + 1)]


def postings(expression, record, public=False):
    if expression[0] == "term":
        return _term_postings(expression, record, public)
    operator, *sides = expression
    left, right = (postings(side, record, public) for side in sides)
    if operator == "+":
        return left + right
    if operator == "*":
        return left + right if left and right else []
    if operator == "^":
        return [] if right else left
    pairs = [(one, two) for one in left for two in right if _are_close(operator, one, two)]
    return list({each for pair in pairs for each in pair})


def _term_postings(term, record, public):
    _, wanted, truncated, tags = term
    found = []
    for occurrence, (tag, words) in enumerate(record):
        for first, last in (every_stretch if public else dictionary_stretches)(tag, words):
            key = " ".join(words[first : last + 1])
            matches = key.startswith(" ".join(wanted)) if truncated else key == " ".join(wanted)
            fits = last - first + 1 == len(wanted) or not public
            if matches and fits and (not tags or tag in tags):
                found.append((tag, occurrence, first, last))
    return found


def _are_close(operator, one, two):
    if operator == "(G)":
        return one[0] == two[0]
    if one[1] != two[1]:
        return False
    apart = max(two[2] - one[3], one[2] - two[3])
    return operator == "(F)" or apart == operator.count("$") > 0 or 0 < apart <= operator.count(".")
