"""Schemathesis sends requests made from the OpenAPI document, sound ones and unsound ones, to the application.

PLENISH_TEST_EXAMPLES=25 sends that many to every operation, instead of a few to one of each sort.
"""

import os
import re
import shutil

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from openapi_spec_validator import OpenAPIV31SpecValidator
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.control import SkipTest
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from domain.events import event_types
from domain.tables import input_tables, result_tables
from engine.methods import all_methods
from plenish import Planner
from tests.support.tables import TODAY
from tests.support.web import client_for, text_of

EXAMPLES = int(os.environ.get("PLENISH_TEST_EXAMPLES", 0))
SAMPLE = r"/api/(?!(tables|jobs|calc)/\w)|.*/(bom|planned_orders|share|wagner_whitin)$"
KNOWN = {
    "item": ["CITY-BIKE", "HANGER", "TUBE"],
    "location": ["PLANT", "NORTH"],
    "from_location": ["PLANT", "SOUTH"],
    "parent": ["CITY-BIKE"],
    "component": ["TUBE"],
    "vendor": ["GEARCO"],
    "resource": ["ASSEMBLY"],
}


@pytest.fixture(scope="module")
def client(demo_file, tmp_path_factory):
    with Planner(shutil.copy(demo_file, tmp_path_factory.mktemp("api")), today=TODAY) as planner:
        yield client_for(planner, solver_seconds=2)


@pytest.fixture(scope="module")
def document(client):
    return client.get("/api/openapi.json").json()


def with_known_codes(value, choose):
    """Made-up codes are refused at the door, so real ones are put in their place."""
    if isinstance(value, list):
        return [with_known_codes(entry, choose) for entry in value]
    if not isinstance(value, dict):
        return value
    return {
        name: choose(KNOWN[name]) if name in KNOWN and isinstance(part, str) else with_known_codes(part, choose)
        for name, part in value.items()
    }


def test_the_document_is_valid_openapi(document):
    paths = {path: methods for path, methods in document["paths"].items() if EXAMPLES or re.match(SAMPLE, path)}
    assert [error.message for error in OpenAPIV31SpecValidator(document | {"paths": paths}).iter_errors()] == []


def test_the_docs_page_shows_every_route_and_its_fields(client, document):
    links = re.findall(r'href="(/docs\?operation=\w+)"', client.get("/docs").text)
    assert len(links) == sum(map(len, document["paths"].values()))
    assert [link for link in links[::15] if client.get(link).status_code != 200] == []
    assert "changes.expect object or null Fields as they were" in text_of(client.get("/docs?operation=change_rows"))


def test_the_document_spells_out_every_table_event_and_method(document):
    paths, schemas = document["paths"], document["components"]["schemas"]
    assert {f"/api/tables/{name}" for name in input_tables() | result_tables()} <= set(paths)
    assert {f"/api/calc/{name}" for name in all_methods()} <= set(paths)
    assert {f"{name}_event" for name in event_types()} <= set(schemas)
    assert schemas["stock_input"]["required"] == ["item", "quantity"]
    assert schemas["stock_row"]["properties"]["quantity"]["type"] == "number"
    assert set(re.findall(r"'\$ref': '([^']*)'", str(document))) <= {f"#/components/schemas/{name}" for name in schemas}
    ids = [operation["operationId"] for path in paths.values() for operation in path.values()]
    assert len(ids) == len(set(ids))


@pytest.mark.filterwarnings("ignore")
def test_no_request_makes_the_server_fail_or_answer_outside_its_document(client, document):
    schema, statuses = schemathesis.openapi.from_dict(document), set()
    schema.app = client.app
    operations = [(path, method) for path, methods in document["paths"].items() for method in methods]
    headers = {"Authorization": client.headers["Authorization"], "Host": "localhost"}
    quick = settings(deadline=None, derandomize=True, database=None, phases=[Phase.generate])

    for path, method in sorted(operations, key=lambda operation: ("get", "post", "put", "delete").index(operation[1])):
        if not (EXAMPLES or re.match(SAMPLE, path)):
            continue
        for mode in GenerationMode:

            @settings(quick, max_examples=EXAMPLES or 2, suppress_health_check=list(HealthCheck))
            @given(schema[path][method].as_strategy(generation_mode=mode), st.booleans(), st.randoms())
            def send(case, uses_known_codes, chance):
                if uses_known_codes:
                    case.body, case.query = (with_known_codes(part, chance.choice) for part in (case.body, case.query))
                checks = [not_a_server_error, status_code_conformance, response_schema_conformance]
                statuses.add(case.call_and_validate(headers=headers, checks=checks).status_code)

            with_nothing_to_spoil = (Unsatisfiable, SkipTest)
            try:
                send()
            except with_nothing_to_spoil:
                assert mode == GenerationMode.NEGATIVE, path
    assert {200, 422} <= statuses
