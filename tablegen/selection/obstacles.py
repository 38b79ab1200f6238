"""Saying why the search found nothing, from the connection that came nearest."""

import numpy as np

from ..arrays import Floats, Mask
from ..joint.rating import Rating
from ..parts.designation import full_name
from ..parts.detailing import Rule
from .lightest import StockSearch
from .ranking import explain
from .stock_plates import one_of
from .trials import Wanted

_NO_ROOM = "No plate in the stock has room for its bolts on this beam."
_UNSOUND, _REFUSED = 1e6, 1e12  # scores that rank those after any overload


def _in_words(name: str, rating: Rating, case: int, acceptable: bool, wanted: Wanted) -> str:
    used = rating.utilisation[case]
    if np.isinf(used):
        return f"No plate in the stock suits this joint: {explain(rating, case)}."
    if not rating.works[case]:
        return f"The nearest from stock is {name}, at {used:.2f} ({explain(rating, case)})."
    if acceptable:
        return f"{name} carries the load, but it needs a larger weld than the stock has, or a fitting does not count."
    asked = " and ".join(key.replace("_", " ") for key, value in vars(wanted).items() if value)
    return f"{name} carries the load, but not the {asked} asked for."


def _scores(rating: Rating, acceptable: Mask) -> Floats:
    """How far each case is from working: its utilisation, unless something else is wrong with it too."""
    sound = acceptable & rating.weldable & (rating.flags & Rule.LARGER_WELD.bit == 0)
    return np.minimum(np.where(sound, rating.utilisation, _UNSOUND + np.maximum(rating.utilisation, 1)), _REFUSED)


def obstacles(search: StockSearch, unsolved: Mask) -> dict[int, str]:
    """What stands in the way of each unsolved joint, with no strengthening or with the most short of a haunch."""
    trials, no_haunch = search.trials, [remedy for remedy in search.brief.remedies if not remedy.adds_haunch]
    nearest = dict.fromkeys(np.flatnonzero(unsolved).tolist(), (np.inf, _NO_ROOM))
    for remedy in no_haunch[:1] + no_haunch[1:][-1:]:
        for plates in search.candidates.for_remedy(remedy, np.where(unsolved, np.inf, 0), enough_bolts=False):
            c = remedy.apply(plates.connection, *remedy.sizes[len(remedy.sizes) // 2])
            for batch, rating, acceptable in trials.rated(c, plates.joints):
                scores, joints, starts = _scores(rating, acceptable), plates.joints[batch.trials], batch.starts
                worst_scores = np.maximum.reduceat(scores, starts)
                for joint in np.unique(joints).tolist():
                    index = int(np.where(joints == joint, worst_scores, np.inf).argmin())
                    if worst_scores[index] < nearest[joint][0]:
                        case = starts[index] + int(scores[starts[index] :][: trials.counts[joint]].argmax())
                        name = full_name(one_of(c, batch.trials.start + index))
                        nearest[joint] = (
                            worst_scores[index],
                            _in_words(name, rating, case, acceptable[case], trials.wanted),
                        )
    return {joint: text for joint, (_, text) in nearest.items()}
