"""The outbox reaches a URL and a folder: signed, in order, and with nothing lost or written twice."""

import base64
import hmac
import json
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from persistence.work.outbox_readers import delivered_everywhere
from plenish import PlenishError
from tests.support.servers import free_port
from tests.support.sources import Receiver
from tests.support.tables import frames, lines
from workers.actions.linking import push
from workers.actions.linking.order_files import OrderFiles
from workers.running.leases import leased

KEY = b"0123456789abcdefghijklmnopqrstuv"
SECRET = "whsec_" + base64.b64encode(KEY).decode()
COMPANY = {
    "items": "item,unit,unit_cost BOLT,ea,1 OIL,l,1 KIT,ea,1",
    "bom": "parent,component,quantity KIT,BOLT,1",
    "stock": "item,quantity BOLT,4",
    "vendors": "vendor Müller",
    "skus": "item,source,vendor,lead_time_days BOLT,buy,Müller,7 OIL,buy,Müller,7 KIT,make,,5",
    "sales_orders": "order,item,quantity,due 1,BOLT,1200,2027-03-08 2,OIL,2.5,2027-03-08 3,KIT,4,2027-03-08",
}


@pytest.fixture
def receiver(monkeypatch):
    monkeypatch.setattr(push, "RETRY_SECONDS", (0, 0))
    monkeypatch.setenv("PUSH_SECRET", SECRET)
    with Receiver() as server:
        yield server


def link(text):
    Path("erp.toml").write_text(text, encoding="utf-8")
    return "erp.toml"


def hook(url, more=""):
    return f'[push.hook]\nurl = "{url}"\nsecret = "${{PUSH_SECRET}}"\n{more}\n'


def folder(more=""):
    Path("out").mkdir(exist_ok=True)
    return f'[push.orders]\nfolder = "out"\n{more}\n'


def release(planner):
    """Four entries: the first plan, and three released lines."""
    planner.plan(frames(**COMPANY))
    planner.release()
    assert len(planner.outbox().entries) == 4


def test_the_receiver_gets_the_outboxs_own_pages_signed_and_in_order(any_planner, receiver, monkeypatch):
    monkeypatch.setenv("TOKEN", "t0ken")
    any_planner.push(link(hook(receiver.url + "/in?a=1", 'batch = 3\nheaders.Authorization = "Bearer ${TOKEN}"')))
    release(any_planner)

    assert any_planner.push("erp.toml").destinations == [push.Pushed("hook", 4, 4)]

    assert receiver.taken == any_planner.outbox().entries
    assert [json.loads(body)["cursor"] for _, _, body in receiver.requests] == [3, 4]
    for path, headers, body in receiver.requests:
        signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
        assert headers["webhook-signature"] == "v1," + base64.b64encode(hmac.digest(KEY, signed, "sha256")).decode()
        assert abs(int(headers["webhook-timestamp"]) - time.time()) < 300
        assert (path, headers["Authorization"]) == ("/in?a=1", "Bearer t0ken")
    assert any_planner.push("erp.toml").destinations[0].entries == 0 and len(receiver.requests) == 2


@pytest.mark.parametrize(("answer", "problem"), [(503, "answered 503"), (302, "redirect"), (None, "no HTTP answer")])
def test_a_receiver_that_fails_is_tried_again_and_misses_nothing(planner, receiver, answer, problem):
    planner.push(link(hook(receiver.url, "batch = 1")))
    release(planner)
    receiver.answers = [answer, 204, 204, answer, answer, answer]

    with pytest.raises(PlenishError, match=f"push.hook: .*{problem}.* the entries after 2 wait"):
        planner.push("erp.toml")
    with planner._database.read() as connection:
        assert delivered_everywhere(connection) == 2
    planner.push("erp.toml")

    assert [entry["position"] for entry in receiver.taken] == [1, 2, 3, 4]
    ids = [headers["webhook-id"] for _, headers, _ in receiver.requests]
    assert len(ids) == 8 and len(set(ids)) == 4  # a repeat can be told by its id


def test_a_url_that_is_down_does_not_hold_up_the_folder_and_shows_no_token(cli, new_planner, receiver, monkeypatch):
    monkeypatch.setenv("TOKEN", "t0ken")
    assert cli("push", link(hook(f"http://127.0.0.1:{free_port()}/${{TOKEN}}") + folder())).status == 0
    release(new_planner(db="plenish.db"))

    outcome = cli("push", "erp.toml")

    assert outcome.status == 1 and "cannot be reached" in outcome.err and "t0ken" not in outcome.err
    assert len(list(Path("out").iterdir())) == 1
    assert cli("push", link(hook(receiver.url, 'topics = ["order_released"]') + folder())).status == 0
    assert [entry["item"] for entry in receiver.taken] == ["BOLT", "KIT", "OIL"]


def test_the_sweep_pushes_and_after_a_failure_waits_a_minute_and_shows_it_once(planner, receiver, monkeypatch):
    monkeypatch.setenv("PLENISH_SYNC", link(hook(receiver.url)))
    planner.load(frames(settings="name,value nightly_at,off transfer_at,off"))
    planner.run("sweep")
    release(planner)
    receiver.answers = [500, 500]

    def sweep(minutes):
        planner.run("sweep", now=datetime.now(UTC) + timedelta(minutes=minutes))
        return len(receiver.requests), [job.job for job in planner.status().failed_jobs]

    assert [sweep(0), sweep(0), sweep(2), sweep(2)] == [(1, ["push"]), (1, ["push"]), (2, ["push"]), (3, [])]
    assert [entry["position"] for entry in receiver.taken][:4] == [1, 2, 3, 4]


def test_a_broken_file_shows_in_the_status_and_does_not_stop_the_sweep(planner, monkeypatch):
    release(planner)
    monkeypatch.setenv("PLENISH_SYNC", link("[push"))

    assert "nightly" in planner.run("sweep").result["due"]
    assert {job.job for job in planner.status().failed_jobs if "is not TOML" in job.error} == {"sync", "push"}


def test_a_new_destination_must_be_told_where_to_begin_if_it_has_missed_anything(planner, receiver):
    release(planner)

    with pytest.raises(PlenishError, match=r"already has 3 entries for it.*--to orders --after 4"):
        planner.push(link(folder()))
    planner.push("erp.toml", after=4)
    planner.push(link(folder() + hook(receiver.url)), after=0)

    assert list(Path("out").iterdir()) == [] and len(receiver.taken) == 4
    with pytest.raises(PlenishError, match="name it with --to"):
        planner.push("erp.toml", after=0)
    with pytest.raises(PlenishError, match="from 0 to 4"):
        planner.push("erp.toml", to="hook", after=5)
    assert planner.push("erp.toml", to="hook", after=3).destinations == [push.Pushed("hook", 1, 4)]
    assert "push.hook is no longer in the file" in planner.push(link(folder())).notes[0]


def test_orders_are_written_in_the_columns_of_a_mapping_which_reads_them_back(planner, new_planner):
    mapping = """decimal = "comma"
        encoding = "cp1252"
        columns = { order = "Beleg", line = "Pos", kind = "Art", item = "Artikel", quantity = "Menge", due = "Termin", vendor = "Lieferant" }
        values.kind = { NB = "purchase" }
    """  # noqa: E501
    written = 'kinds = ["purchase"]\nseparator = ";"\ndate_format = "%d.%m.%Y"\nfixed.Werk = 1000\n'
    planner.push(link(folder(written + mapping)))
    release(planner)

    planner.push("erp.toml")

    (file,) = Path("out").iterdir()
    assert file.name == "orders-0000000001-0000000004.csv"
    assert file.read_bytes().decode("cp1252").split("\r\n") == [
        "Beleg;Pos;Art;Artikel;Menge;Termin;Lieferant;Werk",
        "PO-270301-001;1;NB;BOLT;1200;08.03.2027;Müller;1000",
        "PO-270301-001;2;NB;OIL;2,5;08.03.2027;Müller;1000",
        "",
    ]
    other, columns = new_planner(), "order,line,item,quantity,due,vendor"
    other.load(frames(**COMPANY))
    other.load(file, mapping=link(f'[[file]]\ntable = "supply_orders"\nignore = ["Werk"]\n{mapping}'))
    assert lines(other, "supply_orders", columns) == lines(planner, "supply_orders", columns, kind="purchase")


def test_a_line_is_written_as_it_stands_and_not_at_all_if_it_was_cancelled_meanwhile(planner):
    planner.push(link(folder('columns = { item = "item", quantity = "quantity" }')))
    release(planner)
    change = {"type": "supply", "order": "PO-270301-001"}
    planner.post([change | {"id": "1", "line": 1, "quantity": 1000}, change | {"id": "2", "line": 2, "quantity": 0}])

    planner.push("erp.toml")

    assert next(Path("out").iterdir()).read_text().split() == ["item,quantity", "BOLT,1000", "KIT,4"]


@pytest.mark.parametrize("step", ["write_draft", "publish"])
@pytest.mark.parametrize("is_done", [False, True])
def test_each_order_is_written_once_wherever_the_process_dies(planner, monkeypatch, step, is_done):
    planner.push(link(folder()))
    release(planner)
    real, taken = getattr(OrderFiles, step), []

    def die(*arguments):
        if is_done:
            real(*arguments)
        raise KeyboardInterrupt

    def take_files_away():
        for file in Path("out").glob("*.csv"):
            taken.extend(line.split(",")[3] for line in file.read_text(encoding="utf-8").splitlines()[1:])
            file.unlink()

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(OrderFiles, step, die)
        planner.push("erp.toml")
    take_files_away()
    planner.plan(frames(sales_orders="order,item,quantity,due 4,BOLT,1,2027-03-08"))
    planner.release()
    planner.push("erp.toml")
    take_files_away()

    assert sorted(taken) == ["BOLT", "BOLT", "KIT", "OIL"]
    assert list(Path("out").iterdir()) == []


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ('[push.a]\nfolder = "unmounted"', "does not exist"),
        ('[push.a]\nfolder = "."\nencoding = "ascii"', "'ü' cannot be written in ascii"),
        (hook("ftp://127.0.0.1/in"), "not of the form https://host/path"),
        (hook("http://127.0.0.1:port/in"), "not of the form https://host/path"),
        (hook("{url}/a b"), "holds a space"),
        (hook("{url}", 'headers.Key = "a\\nb"'), "header Key holds a sign"),
        (hook("{url}").replace("PUSH_SECRET", "SHORT"), "shorter than 16 bytes"),
        (hook("{url}").replace("PUSH_SECRET", "UNSET"), "UNSET is not set"),
    ],
)
def test_a_destination_that_cannot_work_says_why_and_keeps_its_entries(planner, receiver, monkeypatch, text, problem):
    monkeypatch.setenv("SHORT", "abc")
    release(planner)
    with pytest.raises(PlenishError, match=f"{problem}.* the entries after 0 wait"):
        planner.push(link(text.replace("{url}", receiver.url)), after=0)
    assert receiver.requests == []


def test_only_one_process_pushes_and_a_scenario_never_does(planner, receiver):
    planner.push(link(hook(receiver.url)))
    release(planner)
    planner.create_scenario("what if")

    with leased(planner._database, "push erp"):
        assert "Another process is pushing" in planner.push("erp.toml").notes[0]
    with planner.scenario("what if") as scenario, pytest.raises(PlenishError, match="This is a scenario"):
        scenario.push("erp.toml")
    assert receiver.requests == []
