"""What is left to plan, and who is working on it."""

from datetime import date, datetime

from sqlalchemy import BigInteger
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, LIVE_ONLY, Base, SerialId


class PlanStateRow(Base):
    """One row. Every change raises `version` under this row's lock, so versions commit in order."""

    __tablename__ = "plan_state"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    version: Mapped[int] = mapped_column(BigInteger)
    structure: Mapped[str]
    rebuild: Mapped[int | None] = mapped_column(BigInteger)
    today: Mapped[date | None]


class Mark(Base):
    """A SKU whose plan, or with `refresh` also its group's forecasts and policies, is out of date."""

    __tablename__ = "marks"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    refresh: Mapped[bool] = mapped_column(primary_key=True)
    version: Mapped[int] = mapped_column(BigInteger)
    since: Mapped[datetime]


class PlanStamp(Base):
    """Differs after each change to a SKU's facts. That of SKU 0 stands for the whole company."""

    __tablename__ = "plan_stamps"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    stamp: Mapped[int] = mapped_column(BigInteger)


class LeaseRow(Base):
    __tablename__ = "leases"
    __table_args__ = LIVE_ONLY

    name: Mapped[str] = mapped_column(primary_key=True)
    token: Mapped[int] = mapped_column(BigInteger)
    holder: Mapped[str | None]
    expires_at: Mapped[datetime]
    attempts: Mapped[int]
    """Times taken since its work last succeeded."""


class CycleRow(Base):
    """The run over the whole company that is under way. There is at most one."""

    __tablename__ = "cycles"
    __table_args__ = LIVE_ONLY

    run: Mapped[int] = mapped_column(BigInteger, primary_key=True, autoincrement=False)
    version: Mapped[int] = mapped_column(BigInteger)
    rewrite: Mapped[bool]
    settles: Mapped[bool]


class ShardRow(Base):
    __tablename__ = "shards"
    __table_args__ = LIVE_ONLY

    run: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    stage: Mapped[str]
    first_id: Mapped[int | None]
    end_id: Mapped[int | None]
    report: Mapped[str | None]
    """Its timings, counts and warnings as JSON, once it is done."""


class JobRequestRow(Base):
    __tablename__ = "job_requests"
    __table_args__ = LIVE_ONLY

    number: Mapped[SerialId]
    key: Mapped[str] = mapped_column(unique=True)
    job: Mapped[str]
    arguments: Mapped[str]
    today: Mapped[date | None]
    actor: Mapped[str | None]
    requested_at: Mapped[datetime]
    status: Mapped[str] = mapped_column(index=True)
    attempts: Mapped[int]
    result: Mapped[str | None]
    error: Mapped[str | None]


class PooledFigure(Base):
    """What a company-wide step has worked out for every shard to use."""

    __tablename__ = "pooled_figures"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]
