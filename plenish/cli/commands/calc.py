"""calc: one method on JSON input."""

import json
import sys
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

from domain.errors import PlenishError
from plenish.cli.app import AsJson, app
from plenish.cli.method_results import print_result
from plenish.cli.output import console, print_json, print_table, say


@app.command(rich_help_panel="Analyse", add_help_option=False, epilog="Example: plenish calc wagner_whitin inputs.json")
def calc(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[METHOD]", help="Leave it out to list the methods.")] = None,
    file: Annotated[str | None, typer.Argument(help="A JSON object of inputs; - for standard input.")] = None,
    batch: Annotated[str | None, typer.Option(metavar="FILE", help="A JSON array of {method, inputs}.")] = None,
    as_json: AsJson = False,
    explain: Annotated[bool, typer.Option("--help", help="Explain the method, or this command.")] = False,
) -> None:
    """Work one planning method on your own figures."""
    if explain and not name:
        typer.echo(context.get_help())
    elif batch:
        _run_batch(_read_json(batch))
    elif not name:
        _list_methods(as_json)
    elif explain or not file:
        _explain(name, as_json)
    else:
        from plenish.methods import calculate

        result = calculate(name, _read_json(file))
        if as_json or not sys.stdout.isatty():
            print_json(result)
        else:
            print_result(result)


def _read_json(file: str) -> Any:
    try:
        return json.loads(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
    except OSError as error:
        raise PlenishError(f"{file} cannot be read: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise PlenishError(f"{'Standard input' if file == '-' else file} is not JSON: {error}.") from None


def _run_batch(cases: Any) -> None:
    from plenish.methods import calculate

    if not isinstance(cases, list):
        raise PlenishError('A batch is a JSON array of {"method": ..., "inputs": {...}}.')
    answers: list[dict[str, Any]] = []
    for case in cases:
        try:
            if not isinstance(case, dict) or not isinstance(case.get("method"), str):
                raise PlenishError('An entry of a batch is {"method": ..., "inputs": {...}}.')
            answers.append({"result": calculate(case["method"], case.get("inputs", {}))})
        except PlenishError as error:
            answers.append({"error": str(error)})
    print_json(answers)
    if any("error" in answer for answer in answers):
        raise typer.Exit(1)


def _list_methods(as_json: bool) -> None:
    from engine.methods import all_methods

    methods = all_methods().values()
    if as_json:
        print_json([{"method": each.name, "topic": each.topic, "summary": each.summary} for each in methods])
        return
    for topic, members in groupby(methods, lambda each: each.topic):
        print_table([topic.replace("_", " "), ""], ([each.name, each.summary] for each in members))
        say()
    say("plenish calc METHOD --help explains one.")


def _explain(name: str, as_json: bool) -> None:
    from engine.methods import method_named
    from plenish.methods import describe_inputs

    method = method_named(name)
    if as_json:
        print_json(
            {"method": name, "description": method.description, "inputs": method.input_schema, "limit": method.limit}
        )
        return
    say(f"{name}\n", "bold")
    for paragraph in method.description.split("\n\n"):
        is_prose = not any(line.startswith((" ", "- ")) for line in paragraph.splitlines())
        console().print(" ".join(paragraph.split()) if is_prose else paragraph, end="\n\n")
    print_table(["input", "takes", "default"], describe_inputs(method.input_schema))
    say(f"\nThe inputs may hold {method.limit}.")
    say(f"Give them as one JSON object: plenish calc {name} inputs.json")
