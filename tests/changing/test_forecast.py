from datetime import timedelta

import pytest

from plenish import ForecastEdit, InputError, RowConflict
from tests.support.tables import TODAY, frames, lines
from tests.support.web import client_for, text_of

SALES = {("A", "N"): 30, ("A", "S"): 10, ("B", "N"): 60, ("C", "N"): 44.5}
MONTHS = [*(f"2026-{month:02d}" for month in range(1, 13)), "2027-01", "2027-02"]


def shop():
    history = " ".join(f"{item},{at},{month},{sold}" for (item, at), sold in SALES.items() for month in MONTHS)
    return frames(
        items="item,family,decimals A,Bells,3 B,Bells,3 C,,3 NEW,,3",
        skus="item,location,policy,safety_stock A,N,mrp,0 NEW,N,mrp,0",
        history=f"item,location,date,quantity {history}",
    )


@pytest.fixture
def company(planner):
    planner.plan(shop())
    return planner


def month(planner, name="2027-05"):
    return [float(quantity) for quantity in lines(planner, "demand_plan", "quantity", month=name)]


def week(planner, monday, column="quantity", item="A"):
    return [float(quantity) for quantity in lines(planner, "demand_weeks", column, week=monday, item=item)]


@pytest.mark.parametrize(("figure", "result"), [("+20", 64.5), ("-20%", 35.6), (20, 20), ("1,250.5", 1250.5)])
def test_a_sign_makes_a_figure_a_change(company, figure, result):
    company.adjust_forecast([ForecastEdit("2027-05", figure, item="C")])
    assert month(company) == [30, 10, 60, result]


def test_a_figure_that_could_mean_two_things_is_refused(company):
    figures = ["120%", "12,5", "-45", -1, "1e3", float("nan")]
    with pytest.raises(InputError) as refusal:
        company.adjust_forecast([ForecastEdit(f"2027-0{n}", f, item="C") for n, f in enumerate([*figures, 1], 3)])
    assert [fault.row for fault in refusal.value.faults] == [1, 2, 3, 4, 5, 6] and company.records("forecasts") == []
    with pytest.raises(InputError, match="the months from 2027-03 to"):
        company.adjust_forecast([ForecastEdit("2027-02", 5, item="C")])


def test_a_family_is_spread_over_its_items_around_their_own_figures(company):
    company.adjust_forecast([ForecastEdit("2027-05", "+20%", family="Bells", expect=100)])
    assert month(company) == [36, 12, 72, 44.5]
    with pytest.raises(RowConflict, match=r"Bells for 2027-05 is now 120\.0, not 100\.0"):
        company.adjust_forecast([ForecastEdit("2027-05", "+20%", family="Bells", expect=100)])
    company.adjust_forecast([ForecastEdit("2027-05", 150, family="Bells"), ForecastEdit("2027-05", 50, item="B")])
    assert month(company) == [75, 25, 50, 44.5]
    with pytest.raises(InputError, match="add up to 50"):
        company.adjust_forecast([ForecastEdit("2027-05", 40, family="Bells"), ForecastEdit("2027-05", 50, item="B")])
    company.adjust_forecast([ForecastEdit("2027-05", None, location="N")])
    assert month(company) == [30, 25, 60, 44.5]


def test_a_week_gets_its_own_figure_in_the_dated_plan_and_the_others_stay(any_planner):
    any_planner.plan(shop())
    others, policies = week(any_planner, "2027-05-17"), any_planner.records("policies")
    before = lines(any_planner, "planned_orders", "due,quantity", item="A", location="N")
    edits = [ForecastEdit("2027-05-10", 100, item="A", location="N"), ForecastEdit("2027-05-31", 50, item="NEW")]
    done = any_planner.adjust_forecast([*edits, ForecastEdit("2027-11-08", "+0", item="C")], by="week")
    any_planner.run("replan")
    after = lines(any_planner, "planned_orders", "due,quantity", item="A", location="N")
    assert [order for order in after if order < "2027-05-10"] == [order for order in before if order < "2027-05-10"]
    assert "2027-05-10,100" in after and not any_planner.check().findings
    assert lines(any_planner, "planned_orders", "due,quantity", item="NEW") == ["2027-05-31,10", "2027-06-01,40"]
    assert week(any_planner, "2027-05-10")[0] == 100 and week(any_planner, "2027-05-17") == others
    assert week(any_planner, "2027-05-10", "statistical") == others
    assert month(any_planner)[0] == pytest.approx(30 * 16 / 21 + 100)  # May has 21 working days
    assert [row for row in any_planner.records("policies") if row["item"] == "C"] == policies[-2:-1]

    any_planner.adjust_forecast([ForecastEdit("2027-05", 42, item="A", location="N")])
    assert month(any_planner)[0] == 42 and week(any_planner, "2027-05-10")[0] == 10
    assert done.counts == {"week_forecasts": {"added": 3}}


def test_a_sku_that_is_forecast_by_week_keeps_its_other_weeks(planner):
    days = [TODAY - timedelta(n) for n in range(1, 400)]
    sales = " ".join(f"A,{day},{3 + day.toordinal() * 7 % 11 + 9 * (day.month == 4)}" for day in days)
    planner.plan(frames(history=f"item,date,quantity {sales}"))
    before = {row["week"]: row for row in planner.records("demand_weeks")}
    planner.adjust_forecast([ForecastEdit("2027-03-29", "+50%", item="A")], by="week")
    for row in planner.records("demand_weeks"):
        was = before[row["week"]]
        assert row["quantity"] == pytest.approx(was["quantity"] * (1.5 if row["week"] == "2027-03-29" else 1))
        assert row["statistical"] == was["statistical"]
    assert len({row["quantity"] for row in before.values()}) > 15


def test_a_promotion_raises_the_items_in_view(company):
    client, asked = client_for(company), {"promotion": "Fair", "start": "2027-05-01", "end": "2027-05-31"}
    assert client.post("/forecast/promotion?family=Bells", data=asked | {"uplift": "1.5"}).status_code == 422
    page = client.post("/forecast/promotion?family=Bells&location=N", data=asked | {"uplift": "+50%"})
    assert month(company) == [45, 10, 90, 44.5] and "Fair 2027-05-01 2027-05-31 N 2 +50%" in text_of(page)


def test_peoples_figures_are_held_against_the_statistical_ones(company, new_planner):
    assert "No change can be judged yet" in text_of(client_for(company).get("/forecast/value"))
    company.acting_as("ann").adjust_forecast([ForecastEdit("2027-03", 80, item="B")])
    company.acting_as("bob").adjust_forecast([ForecastEdit("2027-03", 20, item="A", location="N")])
    april = new_planner("2027-04-01", company._database.name)
    april.plan(frames(history="item,location,date,quantity B,N,2027-03,75 A,N,2027-03,35 C,N,2027-03,9"))
    told = text_of(client_for(april, "viewer").get("/forecast/value"))
    # Statistical: 60 and 30, off by 15 and 5. Theirs: off by 5 and 15. Demand: 110.
    assert "All changes 2 1 18.2% 18.2% 0" in told
    assert "By ann 1 1 20.0% 6.7% 10" in told and "By bob 1 0 14.3% 42.9% -10" in told
