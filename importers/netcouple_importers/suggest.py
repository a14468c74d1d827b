"""Suggestions for a mistyped name."""

from collections.abc import Iterable
from difflib import SequenceMatcher
from os.path import commonprefix


def nearest(word: object, choices: Iterable[object]) -> str:
    """' (did you mean ...?)' with the closest choices, or '' if none is close.

    Among equally close choices the first three are given, so list the likeliest first.
    """
    wanted = str(word).casefold()[:100]
    letters = sorted(wanted)
    matcher = SequenceMatcher(b=wanted, autojunk=False)
    best, closest = (0.5, 0), []
    for choice in map(str, choices):
        folded = choice.casefold()[:100]
        matcher.set_seq1(folded)
        if matcher.real_quick_ratio() < best[0] or matcher.quick_ratio() < best[0]:
            continue
        # Swapped letters are a likelier slip than their ratio says.
        ratio = max(matcher.ratio(), 0.9 if sorted(folded) == letters else 0.0)
        score = (ratio, len(commonprefix([wanted, folded])))
        if score > best:
            best, closest = score, [choice]
        elif score == best and choice not in closest[:3]:
            closest.append(choice)
    if not closest:
        return ""
    return f" (did you mean {' or '.join(map(repr, closest[:3]))}?)"
