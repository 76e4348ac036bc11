"""The pegs of some SKUs, and where they lead."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.columns import Columns, find, group_starts, members, stack, take
from engine.network import Network
from engine.pegging.flows import OPEN_DRAW, order_keys


@dataclass(frozen=True)
class Pegging:
    network: Network
    supplies: Columns
    """The fields of `Flow`, by SKU and by when they are ready."""
    requirements: Columns
    """The same, by SKU and in the order in which they are served."""
    pegs: Columns
    """supply, requirement, quantity; -1 stands for what is missing or left over."""

    @cached_property
    def drawn_by(self) -> np.ndarray:
        """By requirement: the supply that it goes into; -1 if there is none among these SKUs'."""
        asked, network = self.requirements, self.network
        keys = order_keys(asked)
        opened = np.flatnonzero(asked["kind"] == OPEN_DRAW)
        place, link = members(network.link_starts, asked["row"][opened])
        usual = place[network.links["parent"][link] == asked["owner"][opened][place]]
        keys[np.delete(opened, usual)] = -1  # an open order may run against the network's direction
        return np.where(keys < 0, -1, find(keys, order_keys(self.supplies)))

    def trace(self, supplies: np.ndarray) -> Columns:
        """Where each `supply` ends up: so much `quantity` of it serves a `requirement` that no order passes on.

        A part is shared among the users of the order it goes into, pro rata. Requirement -1 is stock that is left over.
        """
        walking = {"supply": supplies, "at": supplies, "quantity": self.supplies["quantity"][supplies]}
        drawn_by, ends = np.append(self.drawn_by, -1), []
        while True:
            place, peg = members(self._peg_starts, walking["at"])
            pegs, quantity = take(self._by_supply, peg), walking["quantity"][place]
            whole = self.supplies["quantity"][pegs["supply"]]
            share = _share(quantity, pegs["until"], whole) - _share(quantity, pegs["until"] - pegs["quantity"], whole)
            reached = {"supply": walking["supply"][place], "at": pegs["requirement"], "quantity": share}
            onward = drawn_by[pegs["requirement"]]
            ends.append(take(reached, (onward < 0) & (share > 0)))
            walking = _summed(take({**reached, "at": onward}, (onward >= 0) & (share > 0)))
            if not len(walking["at"]):
                found = _summed(stack(ends))
                return {"supply": found["supply"], "requirement": found["at"], "quantity": found["quantity"]}

    @cached_property
    def _by_supply(self) -> Columns:
        pegs = take(self.pegs, self.pegs["supply"] >= 0)
        pegs = take(pegs, np.argsort(pegs["supply"], kind="stable"))
        supplied = self.supplies["quantity"]
        return {**pegs, "until": pegs["quantity"].cumsum() - (supplied.cumsum() - supplied)[pegs["supply"]]}

    @cached_property
    def _peg_starts(self) -> np.ndarray:
        return group_starts(self._by_supply["supply"], len(self.supplies["row"]))


def _share(quantity: np.ndarray, part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.where(part == whole, quantity, np.rint(quantity * (part / whole)).astype(np.int64))


def _summed(shares: Columns) -> Columns:
    shares = take(shares, np.lexsort((shares["at"], shares["supply"])))
    firsts = np.flatnonzero((np.diff(shares["supply"], prepend=-2) != 0) | (np.diff(shares["at"], prepend=-2) != 0))
    return {**take(shares, firsts), "quantity": np.add.reduceat(shares["quantity"], firsts)}
