"""The link to the company's own system."""

from typing import TYPE_CHECKING

from plenish.planner.session import PathLike, Session

if TYPE_CHECKING:
    from workers.actions.linking.push import PushReport
    from workers.actions.linking.sync import SyncReport


class Linking(Session):
    def sync(
        self, file: PathLike | None = None, *, full: bool = False, accept_loss: bool = False, dry_run: bool = False
    ) -> "SyncReport":
        """Reads another system's database as a TOML file describes, all or nothing. `file` defaults to PLENISH_SYNC.

        `full` fetches every row, also where a query tells what changed. With `accept_loss`, a table may lose most of
        its rows.
        """
        from workers.actions.linking.sync import sync

        options = {"full": full, "accept_loss": accept_loss, "dry_run": dry_run}
        return sync(self._database, file, self.today, progress=self._progress, **options)

    def push(self, file: PathLike | None = None, *, to: str | None = None, after: int | None = None) -> "PushReport":
        """Sends what is new in the outbox to the file's URLs and folders, or only `to` the one of that name.

        `after` is the outbox position at which new destinations begin. With `to`, it moves that destination there.
        """
        from workers.actions.linking.push import push

        self._begin("push")
        return push(self._database, file, to=to, after=after)
