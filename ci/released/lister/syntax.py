"""Rustdoc's types and generics, written back as Rust."""

from dataclasses import dataclass, replace
from typing import Any

Json = dict[str, Any]

STANDARD_CRATES = ("core", "alloc", "std")
# Where the standard library exports an item from more than its top module.
NESTED_MODULES = {"atomic": "sync::atomic"}


class UnnameableError(Exception):
    """A signature has a type that no user can name."""


def variant(tagged: Json | str) -> tuple[str, Any]:
    """The tag and the contents of one of rustdoc's enums."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


@dataclass(frozen=True)
class Writer:
    """Writes what one crate's documentation refers to."""

    # By id in that documentation: where each item is defined.
    definitions: dict[str, Json]
    # By the place of its definition: a public path to each item of ours.
    public_paths: dict[str, str]
    self_type: str = "Self"

    def with_self(self, self_type: str) -> "Writer":
        return replace(self, self_type=self_type)

    def name(self, item_id: int) -> str:
        if str(item_id) not in self.definitions:
            raise UnnameableError
        crate, *modules, name = steps = self.definitions[str(item_id)]["path"]
        if crate in STANDARD_CRATES:
            return f"std::{NESTED_MODULES.get(modules[-1], modules[0])}::{name}"
        if not crate.startswith("parkmc"):
            is_serdes = crate == "serde_core"
            return f"serde::{modules[0]}::{name}" if is_serdes else f"{crate}::{name}"
        if "::".join(steps) not in self.public_paths:
            raise UnnameableError
        return self.public_paths["::".join(steps)]

    def path(self, path: Json) -> str:
        return self.name(path["id"]) + self.arguments(path["args"])

    def arguments(self, arguments: Json | None) -> str:
        if arguments is None:
            return ""
        kind, inner = variant(arguments)
        if kind == "parenthesized":
            return f"({self.types(inner['inputs'])}){self.output(inner['output'])}"
        written = [self.argument(argument) for argument in inner["args"]]
        for constraint in inner["constraints"]:
            written.append(f"{constraint['name']} = {self.type(constraint['binding']['equality']['type'])}")
        return f"<{', '.join(written)}>" if written else ""

    def argument(self, argument: Json) -> str:
        kind, inner = variant(argument)
        return self.type(inner) if kind == "type" else str(inner["expr"] if kind == "const" else inner)

    def types(self, types: list[Json]) -> str:
        return ", ".join(map(self.type, types))

    def output(self, output: Json | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def type(self, written: Json) -> str:
        match variant(written):
            case "resolved_path", path:
                return self.path(path)
            case "generic", name:
                return self.self_type if name == "Self" else str(name)
            case "primitive", name:
                return "!" if name == "never" else str(name)
            case "tuple", members:
                return f"({''.join(self.type(member) + ', ' for member in members)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", reference:
                lifetime = f"{reference['lifetime']} " if reference["lifetime"] else ""
                return f"&{lifetime}{'mut ' * reference['is_mutable']}{self.type(reference['type'])}"
            case "dyn_trait", dynamic:
                traits = [self.binder(each["generic_params"]) + self.path(each["trait"]) for each in dynamic["traits"]]
                return f"(dyn {' + '.join(traits + [dynamic['lifetime']] * bool(dynamic['lifetime']))})"
            case "impl_trait", bounds:
                return f"(impl {self.bounds(bounds)})"
            case "function_pointer", pointer:
                inputs = self.types([each for _, each in pointer["sig"]["inputs"]])
                return f"{self.binder(pointer['generic_params'])}fn({inputs}){self.output(pointer['sig']['output'])}"
            case "qualified_path", path:
                return f"<{self.type(path['self_type'])} as {self.path(path['trait'])}>::{path['name']}"
        raise NotImplementedError(written)

    def binder(self, lifetimes: list[Json]) -> str:
        return f"for<{', '.join(each['name'] for each in lifetimes)}> " if lifetimes else ""

    def bounds(self, bounds: list[Json]) -> str:
        written = []
        for kind, bound in map(variant, bounds):
            if kind == "outlives":
                written.append(bound)
            elif kind == "trait_bound":
                maybe = "?" * (bound["modifier"] == "maybe")
                written.append(self.binder(bound["generic_params"]) + maybe + self.path(bound["trait"]))
        return " + ".join(written)

    def generics(self, generics: Json) -> "Generics":
        found = Generics([], [], [], [])
        for parameter in generics["params"]:
            name = parameter["name"]
            match variant(parameter["kind"]):
                case "lifetime", lifetime:
                    outlives = " + ".join(lifetime["outlives"])
                    found.lifetimes.append(f"{name}: {outlives}" if outlives else name)
                case "const", constant:
                    found.parameters.append(f"const {name}: {self.type(constant['type'])}")
                    found.names.append(name)
                # A synthetic one stands for an `impl Trait` among the inputs.
                case "type", {"is_synthetic": False, "bounds": bounds}:
                    found.parameters.append(f"{name}: {self.bounds(bounds)}" if bounds else name)
                    found.names.append(name)
        for predicate in generics["where_predicates"]:
            bound = predicate["bound_predicate"]
            subject = self.binder(bound["generic_params"]) + self.type(bound["type"])
            found.conditions.append(f"{subject}: {self.bounds(bound['bounds'])}")
        return found


@dataclass
class Generics:
    lifetimes: list[str]
    # Types and constants, with their bounds and without.
    parameters: list[str]
    names: list[str]
    conditions: list[str]

    def __add__(self, other: "Generics") -> "Generics":
        return Generics(
            self.lifetimes + other.lifetimes,
            self.parameters + other.parameters,
            self.names + other.names,
            self.conditions + other.conditions,
        )

    def declared(self) -> str:
        return _angled(self.lifetimes + self.parameters)

    def applied(self) -> str:
        return _angled([lifetime.split(":")[0] for lifetime in self.lifetimes] + self.names)

    def turbofish(self) -> str:
        return "::" + _angled(self.names) if self.names else ""

    def where(self) -> str:
        return f" where {', '.join(self.conditions)}" if self.conditions else ""


def _angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""
