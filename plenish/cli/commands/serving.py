"""serve and token."""

from enum import StrEnum
from typing import Annotated

import typer

from plenish.cli.app import AsJson, app, command
from plenish.cli.output import print_json, print_table, say, warn

token = typer.Typer(
    no_args_is_help=True,
    help="Give and withdraw access to the workbench and the HTTP API.",
    epilog="Example: plenish token create erp --role planner",
)
app.add_typer(token, name="token", rich_help_panel="Operate")

Name = Annotated[str, typer.Argument(help="Who or what holds the token. Changes are recorded under this name.")]


class Role(StrEnum):
    viewer = "viewer"
    planner = "planner"


@command("Start", "serve --port 8000")
def serve(
    context: typer.Context,
    host: Annotated[str, typer.Option(help="The address to listen on; 0.0.0.0 for every network.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    allow_host: Annotated[
        list[str] | None, typer.Option(help="A name under which browsers reach the server. May be repeated.")
    ] = None,
    max_body_mb: Annotated[int, typer.Option(min=1, help="The largest request or upload, in megabytes.")] = 64,
    solver_seconds: Annotated[float, typer.Option(min=0.1, help="How long one request's solvers may search.")] = 30,
    link: Annotated[bool, typer.Option(help="Print a link that signs one browser in as a planner.")] = True,
    as_json: AsJson = False,
) -> None:
    """Start the web workbench and the HTTP API."""
    from plenish import Planner
    from plenish.web import create_app
    from plenish.web.server import listening, run_server, sign_in_link

    with listening(host, port) as listener, Planner(**context.obj) as planner:
        site = create_app(
            planner, hosts=[host, *(allow_host or ())], max_body_bytes=max_body_mb << 20, solver_seconds=solver_seconds
        )
        address = sign_in_link(planner, listener.url) if link else listener.url
        if not listener.is_loopback:
            warn(["Other machines can reach this server, and it speaks plain HTTP. Put a TLS proxy in front of it."])
        if as_json:
            print_json({"url": listener.url, "link": address if link else None})
        else:
            say(f"Plenish is at {listener.url}. Ctrl-C stops it.")
            if link:
                say(f"This link signs you in, and works once:\n\n  {address}\n")
        run_server(site, listener)


@token.command(epilog="Example: plenish token create erp --role planner")
def create(
    context: typer.Context,
    name: Name,
    role: Annotated[Role, typer.Option(help="A viewer may look; a planner may also change.")] = Role.viewer,
    days: Annotated[int | None, typer.Option(help="Let it expire after so many days.")] = None,
    as_json: AsJson = False,
) -> None:
    """Make a token and print its secret, once."""
    from plenish.planner.access import Access

    with Access(**context.obj) as access:
        secret = access.create_token(name, role="planner" if role is Role.planner else "viewer", days=days)
    if as_json:
        print_json({"name": name, "role": role, "token": secret})
    else:
        warn([f"This is the {role} token '{name}'. Keep it now: it cannot be shown again."])
        print(secret)


@token.command("list", epilog="Example: plenish token list")
def list_all(context: typer.Context, as_json: AsJson = False) -> None:
    """Show the tokens and the browsers that are signed in."""
    from plenish.planner.access import Access

    with Access(**context.obj) as access:
        tokens = access.tokens()
    if as_json:
        print_json(tokens)
    elif tokens:
        print_table(["name", "role", "kind", "created", "expires", "revoked"], (vars(t).values() for t in tokens))
    else:
        say("There are no tokens. Make one with `plenish token create NAME`.")


@token.command(epilog="Example: plenish token revoke erp")
def revoke(context: typer.Context, name: Name, as_json: AsJson = False) -> None:
    """End a token at once, and sign its browsers out."""
    from plenish.planner.access import Access

    with Access(**context.obj) as access:
        access.revoke_token(name)
    if as_json:
        print_json({"revoked": name})
    else:
        say(f"The token '{name}' is revoked.")
