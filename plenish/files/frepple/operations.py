"""frePPLe's operations as bills and routings."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from plenish.files.frepple.draft import Draft
from plenish.files.frepple.model import Line, Model


@dataclass(frozen=True)
class Recipe:
    """An operation that is not part of another, with the steps by which it is done."""

    operation: Line
    item: str
    steps: list[Line]
    makes: Decimal
    """The quantity of the item that one run gives."""
    choice: Line
    """The alternative that it takes within the operation, or the operation itself."""

    def seconds(self, runs: Decimal) -> Decimal:
        return sum((step.get("duration", 0) + step.get("duration_per", 0) * runs for step in self.steps), Decimal(0))


class Operations:
    def __init__(self, model: Model, draft: Draft) -> None:
        self._draft = draft
        by_name = {line["name"]: line for line in model["operation"]}
        for link in model["suboperation"]:  # older models name the owner here
            if step := by_name.get(link["suboperation"]):
                step.values.update({**link.values, "owner": link["operation"]})
        self._children, self._materials, self._loads = (
            _grouped(model[table], field)
            for table, field in (
                ("operation", "owner"),
                ("operationmaterial", "operation"),
                ("operationresource", "operation"),
            )
        )
        self.recipe_of: dict[str, Recipe] = {}
        """By the name of the operation, or of any operation within it."""
        self.recipes = list(self._recipes(model["operation"]))
        names = {line["name"] for line in model["operation"]}
        for line in (*model["operationmaterial"], *model["operationresource"]):
            if line["operation"] not in names:
                draft.fault(line, "operation", "is not in the table operation. Import the two together")
        for line in model["operation"]:
            if line["name"] not in self.recipe_of:
                draft.remark(line, "left out operations that make no item, or whose owner is not given")

    def consumed(self, recipe: Recipe) -> list[Line]:
        """Of alternative materials, the best that has not ended."""
        materials = [line for line in self._materials_of(recipe.steps) if _is_consumed(line)]
        return self._best_of_each_name(materials)

    def outputs(self, recipe: Recipe) -> list[Line]:
        materials = self._materials_of(recipe.steps)
        return [m for m in materials if _signed(m) > 0 and m["item"] != recipe.item and not self._draft.has_ended(m)]

    def add_bill(self, recipe: Recipe, bill: str | None) -> None:
        lines, consumed = Counter[str](), self.consumed(recipe)
        for material in self._materials_of(recipe.steps):
            if material.get("quantity_fixed", 0) > 0:
                self._draft.caution(material, "a fixed quantity that an order gives is not counted on")
            elif _is_consumed(material) and material not in consumed:
                self._draft.caution(material, "alternative materials are not planned: only the first is used")
        for material in consumed:
            lines[material["item"]] += 1
            self._draft.add(
                "bom",
                material,
                parent=recipe.item,
                component=material["item"],
                line=lines[material["item"]],
                bill=bill,
                quantity=abs(_signed(material)),
                fixed_quantity=-min(material.get("quantity_fixed", 0), 0) or None,
                per=recipe.makes,
                valid_from=material["effective_start"],
                valid_to=day_before(material["effective_end"]),
            )

    def add_routing(self, recipe: Recipe, resources: set[str]) -> None:
        loads = []
        for step in recipe.steps:
            current = [load for load in self._loads[step["name"]] if not self._draft.has_ended(load)]
            best = self._best_of_each_name(current)
            loads += [(step, load) for load in current if load in best]
            for load in (load for load in current if load not in best):
                self._draft.caution(load, "alternative resources are not planned: only the first is loaded")
        for number, (step, load) in enumerate(loads, start=1):
            if load["resource"] not in resources:
                self._draft.remark(load, "left out the loads on resources that were not read")
                continue
            share = load.get("quantity", 1) / Decimal(3600)
            self._draft.add(
                "routings",
                load,
                item=recipe.item,
                step=10 * number,
                resource=load["resource"],
                setup_hours=round(step.get("duration", 0) * share, 9),
                run_hours=round(step.get("duration_per", 0) * share / recipe.makes, 9),
            )

    def _recipes(self, operations: list[Line]) -> Iterator[Recipe]:
        for operation in operations:
            if operation["owner"]:
                continue
            choices = self._children[operation["name"]] if operation["type"] in ("alternate", "split") else []
            for choice in sorted(choices, key=lambda line: (self._unfitness(line), line.get("priority", 1))) or [
                operation
            ]:
                steps = [operation] * bool(choices) + self._within(choice, every=False)
                outputs = [line for line in self._materials_of(steps) if _signed(line) > 0]
                if item := next((line["item"] for line in (*steps, *outputs) if line["item"]), None):
                    makes = sum((_signed(line) for line in outputs if line["item"] == item), Decimal(0))
                    recipe = Recipe(operation, item, steps, makes or Decimal(1), choice)
                    for line in (operation, *self._within(choice, every=True)):
                        self.recipe_of.setdefault(line["name"], recipe)
                    yield recipe

    def _within(self, operation: Line, *, every: bool) -> list[Line]:
        """The operation and those below it, in order. Of alternatives the first, unless `every` one is wanted."""
        found: dict[str, Line] = {}
        waiting = [operation]
        while waiting:
            if (line := waiting.pop())["name"] not in found:
                found[line["name"]] = line
                below = sorted(self._children[line["name"]], key=lambda child: child.get("priority", 1))
                if line["type"] in ("alternate", "split") and not every:
                    below.sort(key=self._unfitness)
                    for other in below[1:]:
                        self._draft.caution(
                            other, "of alternatives within a step of an operation, only the first is used"
                        )
                    below = below[:1]
                elif not every:
                    below = [step for step in below if not any(self._unfitness(step)[1:])]
                waiting += reversed(below)
        return list(found.values())

    def _unfitness(self, line: Line) -> tuple[bool, bool, bool]:
        return line["priority"] == 0, self._draft.has_ended(line), self._draft.is_to_come(line)

    def _best_of_each_name(self, lines: list[Line]) -> list[Line]:
        """Lines of one operation with one name are alternatives. One that takes over on a later day is none."""
        best: dict[object, Line] = {}
        for line in sorted(lines, key=lambda line: (self._unfitness(line), line.get("priority", 1))):
            key = (line["operation"], line["name"]) if line["name"] else id(line)
            is_successor = key in best and line.get("effective_start", "") >= best[key].get("effective_end", "9")
            best.setdefault(id(line) if is_successor else key, line)
        return sorted(best.values(), key=lambda line: line.get("priority", 1))

    def _materials_of(self, steps: list[Line]) -> list[Line]:
        return [material for step in steps for material in self._materials[step["name"]]]


def _grouped(lines: list[Line], field: str) -> defaultdict[str, list[Line]]:
    groups = defaultdict(list)
    for line in lines:
        groups[line[field]].append(line)
    return groups


def _signed(material: Line) -> Decimal:
    return material.get("quantity", Decimal(0))


def _is_consumed(material: Line) -> bool:
    return _signed(material) < 0 or (not _signed(material) and material.get("quantity_fixed", 0) < 0)


def day_before(end: str | None) -> str | None:
    """frePPLe's periods end before their last date, ours on it."""
    return str(date.fromisoformat(end) - timedelta(1)) if end and len(end) == 10 and end > "1900" else end
