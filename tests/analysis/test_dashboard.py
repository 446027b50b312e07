import html
import re
from datetime import UTC, datetime
from unittest.mock import patch

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inspections.accounts.models import today
from inspections.analysis.dashboard import dashboard
from inspections.analysis.early_warning import warnings_for
from inspections.analysis.process import fix_limits, history
from inspections.analysis.scope import Scope
from inspections.lots import services as lots
from inspections.plans.revisions import start_revision
from inspections.plans.services import release_plan
from inspections.review import services as review
from inspections.review.dispositions import dispose
from qa_site.demo.plant import days_ago


@pytest.fixture
def board(api, supervisor):
    client = api(supervisor)
    return lambda query="": client.get(f"/api/v1/dashboard/?{query}").json()


def tiles(found):
    return {tile["name"]: tile["count"] for tile in found["to_do"] if tile["count"]}


@pytest.fixture
def plant(shop, other_customer, colleague):
    """Two parts. The first has a lot of each fate, and one that was reworked."""
    plan, other = shop.plan(), shop.plan(name="<script>x</script>")
    with days_ago(120):
        shop.approved(shop.lot(plan))
    with days_ago(7):
        shop.approved(shop.lot(plan))
    lots.submit(by=colleague, inspection=shop.fill(shop.lot(plan, customer=other_customer.customer)))
    rejected = shop.rejected(shop.lot(plan), {(1, "size"): "10.2", (2, "size"): "10.3"})
    dispose(
        by=shop.supervisor, nonconformance=rejected.nonconformance, cause="Wear", quantities={"rework": 100}
    )
    shop.approved(rejected.reinspections.get())
    review.cancel(
        by=shop.supervisor, inspection=shop.fill(shop.lot(plan), {(1, "size"): "10.2"}), reason="Slip"
    )
    for _ in range(2):
        shop.rejected(shop.lot(other), {(1, "size"): "9.8"})
    shop.lot(other)
    return plan, other


def test_the_dashboard_counts_what_happened(shop, plant, board):
    plan, other = plant
    shop.gauge(due_in=3)
    found = board()
    assert tiles(found) == {"waiting": 1, "open_nonconformances": 2, "gauges_due": 1, "in_hand": 1}
    period = found["period"]
    # The reworked lot was approved, but not at its first pass. The cancelled one counts nowhere.
    assert (
        period["approved"],
        period["rejected"],
        period["first_inspections"],
        period["first_pass_yield"],
    ) == (2, 3, 4, 25)
    assert [(week["approved"], week["rejected"]) for week in found["periods"][-2:]] == [(1, 0), (1, 3)]
    assert [tuple(row.values()) for row in found["failures"]] == [
        (other.part_id, "size", 2, 2, 67),
        (plan.part_id, "size", 1, 2, 100),
    ]
    assert [(row["series"]["part"], row["capability"]["n"]) for row in found["least_capable"]] == [
        (other.part_id, 6),
        (plan.part_id, 9),
    ]


def test_filters(plant, board, other_customer, colleague):
    plan, _ = plant
    assert tiles(board(f"part={plan.part_id}")) == {"waiting": 1}
    assert board(f"part={plan.part_id}&weeks=52")["period"]["approved"] == 3
    for query in (f"customer={other_customer.customer_id}", f"inspector={colleague.pk}"):
        found = board(query)
        assert (tiles(found), found["period"]["first_pass_yield"], found["failures"]) == (
            {"waiting": 1},
            None,
            [],
        )


@pytest.mark.parametrize("narrowed", [False, True])
def test_every_figure_leads_to_exactly_its_records(shop, plant, signed_in, narrowed):
    client = signed_in(shop.supervisor)
    query = f"?part={plant[1].part_id}&customer={shop.buyer.pk}&inspector={shop.inspector.pk}" * narrowed
    response = client.get(f"/dashboard/{query}")
    board = response.context["board"]
    figures = {tile.address: tile.number for tile in board.to_do if tile.name != "drifting"}
    figures |= {failure.address: failure.lots for failure in board.failures}
    for period in (board.period, *board.periods[-2:]):
        counts = period.approved, period.rejected, period.first_inspections
        figures |= dict(zip(period.addresses.values(), counts, strict=True))
    links = set(map(html.unescape, re.findall(r'href="(/\w+/\?[^"]+)"', response.text)))
    assert {address for address, number in figures.items() if number} <= links <= figures.keys()
    assert {address: client.get(address).context["page"].paginator.count for address in links} == {
        address: figures[address] for address in links
    }
    assert "<script>x" not in response.text


def test_half_past_midnight_in_vietnam_counts_on_the_local_date(shop, board):
    plan = shop.plan()
    with patch("django.utils.timezone.now", lambda: datetime(2025, 3, 9, 17, 30, tzinfo=UTC)):
        shop.approved(shop.lot(plan), {(1, "size"): "10.01"})
    for day, count in (("2025-03-09", 0), ("2025-03-10", 1)):
        found = board(f"start={day}&end={day}")
        assert (found["period"]["approved"], len(found["least_capable"])) == (count, count)


@pytest.mark.parametrize(
    ("start", "count"), [("2025-12-25", 7), ("2025-11-01", 10), ("2025-01-15", 12), ("2016-01-01", 10)]
)
def test_a_period_is_cut_into_days_weeks_months_or_years(board, start, count):
    periods = board(f"start={start}&end=2025-12-31")["periods"]
    assert (len(periods), periods[0]["start"], periods[-1]["end"]) == (count, start, "2025-12-31")


@pytest.mark.parametrize(
    "query", ["start=2025-02-02&end=2025-02-01", "end=0001-01-01", "end=9999-12-31", "part=x", "weeks=2"]
)
def test_a_bad_filter_is_named(shop, api, signed_in, query):
    shop.lot()
    assert "errorlist" in signed_in(shop.supervisor).get(f"/dashboard/?{query}").text
    assert api(shop.supervisor).get(f"/api/v1/dashboard/?{query}").status_code == 400


def test_wear_is_flagged_on_the_dashboard_and_for_the_next_lot(shop, wearing, board, api):
    [warning] = board()["drifting"]
    assert (warning["series"]["characteristic"], warning["heading"]) == (
        "size",
        "Rising toward the upper limit",
    )
    assert "About 0.010 mm a lot, over the last 6 lots" in warning["message"]
    lot, client = shop.lot(wearing, quantity=3), api(shop.inspector)
    assert client.get(f"/api/v1/inspections/{lot.pk}/warnings/").json()["results"] == [warning]
    shop.fill(lot)  # a new tool
    assert (
        client.get(f"/api/v1/inspections/{lot.pk}/warnings/").json()["results"] == board()["drifting"] == []
    )


def test_the_number_of_queries_is_fixed(shop, plant, wearing, measured, signed_in):
    client = signed_in(shop.supervisor)
    shop.gauge()
    pages = ["/dashboard/", "/api/v1/dashboard/", f"/plans/characteristics/{wearing.judged[0].pk}/chart/"]
    pages += ["/inspections/", "/certificates/", "/nonconformances/", "/parts/", "/gauges/", "/work/"]

    def queries(address):
        with CaptureQueriesContext(connection) as captured:
            assert client.get(address).status_code == 200
        return len(captured)

    before = [queries(address) for address in pages]
    for _ in range(3):
        plan = shop.plan("10 ±0.1\n20 ±0.1", sampling="all")
        review.reject(by=shop.supervisor, inspection=measured(plan, "10.2", "10.0"), reason="Large")
        shop.approve(measured(wearing, "10.07", "10.08"))
        measured(plan, "10.01", "10.02")
        shop.fill(shop.lot(wearing, quantity=2))
    shop.gauge()
    assert [queries(address) for address in pages] == before


@pytest.mark.parametrize(("upper", "warns"), [("10.08", True), ("11", False)])
def test_a_trend_is_held_against_the_limit_now_in_force(shop, wearing, board, signed_in, upper, warns):
    draft = start_revision(by=shop.supervisor, plan=wearing, reason="New drawing")
    shop.change(draft, "size", upper=upper)
    release_plan(by=shop.supervisor, plan=draft)
    assert [warning["series"]["upper"] for warning in board()["drifting"]] == [upper] * warns
    for plan in (wearing, draft):
        page = signed_in(shop.supervisor).get(f"/plans/characteristics/{plan.judged[0].pk}/chart/")
        assert page.status_code == 200


def test_a_drifting_lot_stays_flagged_when_another_is_begun(shop):
    plan = shop.plan(sampling="fixed:50")
    drifting, other = shop.lot(plan), shop.lot(plan)
    for n in range(1, 26):
        shop.enter(drifting, f"10.{n * 3 + n % 2:03}", piece=n)
    shop.enter(other, "10.000")
    assert [len(warnings_for(lot)) for lot in (drifting, other)] == [1, 0]
    assert len(dashboard(Scope.recent()).drifting) == 1


def test_the_dashboard_gives_the_index_that_a_baselines_chart_does(shop):
    plan = shop.plan(sampling="fixed:5")
    for n in range(14):
        shop.submitted(shop.lot(plan), {(p, "size"): f"10.0{n % 3 * 2}{p}" for p in range(1, 6)})
        if n == 3:
            fix_limits(by=shop.supervisor, item=plan.judged[0], start=today(), end=today())
    [stage] = dashboard(Scope.recent()).least_capable
    assert stage.kind == history(plan.judged[0], Scope.recent()).stage.kind == "individuals"
