"""The progress of a run over the whole company, kept in rows so that any process can carry it on."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from sqlalchemy import Connection, delete, insert, select, update

from persistence.models.work import CycleRow, ShardRow
from persistence.work.leases import forget_leases
from persistence.work.runs import RunRecord, load_run


@dataclass(frozen=True)
class Shard:
    """One stage's work for the groups whose lowest SKU id is in a range. With no range, for the whole company."""

    number: int
    stage: str
    first_id: int | None = None
    end_id: int | None = None
    report: str | None = None


@dataclass(frozen=True)
class Cycle:
    run: RunRecord
    version: int
    """It takes in every change up to this one."""
    rewrite: bool
    settles: bool
    """Once it is done, no rebuild is wanted for those changes."""
    shards: Sequence[Shard]

    @property
    def left(self) -> list[Shard]:
        return [shard for shard in self.shards if shard.report is None]

    @property
    def shards_done(self) -> int:
        return sum(shard.report is not None for shard in self.shards)

    def lease_name(self, shard: Shard) -> str:
        return f"shard {shard.number} of run {self.run.run}"


def open_cycle(connection: Connection, cycle: Cycle) -> None:
    run = cycle.run.run
    terms = {name: getattr(cycle, name) for name in ("version", "rewrite", "settles")}
    connection.execute(insert(CycleRow).values(run=run, **terms))
    connection.execute(insert(ShardRow), [{"run": run, **asdict(shard)} for shard in cycle.shards])


def load_cycle(connection: Connection) -> Cycle | None:
    """The cycle that is under way."""
    if not (row := connection.execute(select(CycleRow.__table__)).first()):
        return None
    columns = (ShardRow.number, ShardRow.stage, ShardRow.first_id, ShardRow.end_id, ShardRow.report)
    shards = connection.execute(select(*columns).where(ShardRow.run == row.run).order_by(ShardRow.number))
    return Cycle(**{**row._mapping, "run": load_run(connection, row.run), "shards": [Shard(*s) for s in shards]})


def finish_shard(connection: Connection, cycle: Cycle, shard: Shard, report: str) -> None:
    connection.execute(update(ShardRow).filter_by(run=cycle.run.run, number=shard.number).values(report=report))


def close_cycle(connection: Connection, cycle: Cycle) -> None:
    connection.execute(delete(ShardRow).filter_by(run=cycle.run.run))
    connection.execute(delete(CycleRow).filter_by(run=cycle.run.run))
    forget_leases(connection, [cycle.lease_name(shard) for shard in cycle.shards])
