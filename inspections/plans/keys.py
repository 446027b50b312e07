"""Machines, files and charts go by a key, so it never passes from one feature of a part to another."""

from itertools import count

import standards
from inspections.plans.models import Characteristic, Plan


def keys_for(plan: Plan, added: list[Characteristic]) -> list[str]:
    """For each, the key that it had in an earlier revision, or else its own with a number if need be."""
    known = list(Characteristic.objects.filter(plan__part=plan.part_id))
    taken, keys = {old.key for old in known if old.plan_id == plan.pk}, {}
    for is_same in (_has_same_name_and_size, _is_named_or_unnamed):
        for at, item in enumerate(added):
            free = (old for old in known if old.key not in taken and old.key.partition("#")[0] == item.key)
            if at not in keys and (old := next((old for old in free if is_same(old, item)), None)):
                keys[at] = old.key
                taken.add(old.key)
    taken |= {old.key for old in known}
    for at, item in enumerate(added):
        if at not in keys:
            numbered = (f"{item.key}#{n}" if n > 1 else item.key for n in count(1))
            keys[at] = next(key for key in numbered if key not in taken)
            taken.add(keys[at])
    return [keys[at] for at in range(len(added))]


def _has_same_name_and_size(old: Characteristic, new: Characteristic) -> bool:
    sizes = ("nominal",) if new.nominal is not None else ("nominal", "lower", "upper")
    return all(getattr(old, name) == getattr(new, name) for name in ("name", "unit", *sizes))


def _is_named_or_unnamed(old: Characteristic, new: Characteristic) -> bool:
    """`25H7` retyped as `Bore: 25H7`, or the other way round."""
    if not new.standard or old.designation != new.designation:
        return False
    return standards.resolve(new.designation)[new.key].name in (old.name, new.name)
