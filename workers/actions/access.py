"""Who may use the workbench and the API. The rules are the queries themselves."""

from persistence.facts.trail import record_change
from persistence.tokens import (
    SESSION_LIFE,
    Role,
    Token,
    TokenKind,
    forget,
    issue_link,
    issue_token,
    list_tokens,
    open_session,
    recognise,
    revoke_tokens,
)
