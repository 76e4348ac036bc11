"""The scenarios that browsers have entered. Each keeps its planner and its ranking between requests."""

import threading
from dataclasses import dataclass, field
from urllib.parse import quote, unquote

from fastapi import Request, Response

from domain.errors import PlenishError
from plenish.planner import Planner
from workers.actions.scenarios import Scenario
from workers.reports.workbench.message_list import KeptMessages
from workers.reports.workbench.ranking import Ranker


@dataclass(frozen=True)
class Company:
    """The live one, or a scenario."""

    planner: Planner
    ranker: Ranker = field(default_factory=Ranker)
    messages: KeptMessages = field(default_factory=KeptMessages)


class Entered:
    def __init__(self, live: Planner) -> None:
        self._live, self._turn = live, threading.Lock()
        self._open: dict[Scenario, Company] = {}

    def company(self, name: str) -> Company | None:
        """None if there is no such scenario any more."""
        try:
            scenario = next((each for each in self.forget_dropped() if each.name == name), None)
            with self._turn:
                if scenario and scenario not in self._open:
                    self._open[scenario] = Company(self._live.scenario(name))
                return self._open[scenario] if scenario else None
        except PlenishError:  # the page Scenarios says what is wrong with it
            return None

    def forget_dropped(self) -> list[Scenario]:
        """Returns those there are."""
        known = self._live.scenarios()
        with self._turn:
            for scenario in self._open.keys() - known:
                self._open.pop(scenario).planner.close()
        return known

    def close(self) -> None:
        with self._turn:
            while self._open:
                self._open.popitem()[1].planner.close()


def cookie_name(request: Request) -> str:
    """Browsers share cookies between the ports of a host, so each port has its own."""
    port = request.headers.get("host", "").rpartition(":")[2]
    return f"plenish_{port}" if port.isascii() and port.isdigit() else "plenish"


def scenario_entered(request: Request) -> str | None:
    return unquote(request.cookies.get(f"{cookie_name(request)}_scenario", "")) or None


def entering(request: Request, response: Response, scenario: str | None) -> Response:
    """None leads back to the live company."""
    name = f"{cookie_name(request)}_scenario"
    if scenario is None:
        response.delete_cookie(name)
    else:
        response.set_cookie(name, quote(scenario, safe=""), httponly=True)
    return response
