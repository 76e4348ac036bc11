"""Tokens for the workbench and the HTTP API."""

from plenish.planner.session import Session
from workers.actions.access import Role, Token, issue_token, list_tokens, record_change, revoke_tokens


class Access(Session):
    def create_token(self, name: str, *, role: Role = "viewer", days: int | None = None) -> str:
        """The secret of a new token, which cannot be shown again. Its changes are recorded under `name`."""
        with self._database.write() as connection:
            secret = issue_token(connection, name, role, days)
            record_change(connection, "setup", f"Gave {name} access as a {role}", {})
            return secret

    def tokens(self) -> list[Token]:
        """All tokens, and the browsers that are signed in."""
        with self._database.read() as connection:
            return list_tokens(connection)

    def revoke_token(self, name: str) -> None:
        """Ends the token at once, and signs its browsers out."""
        with self._database.write() as connection:
            revoke_tokens(connection, name)
            record_change(connection, "setup", f"Withdrew the access of {name}", {})
