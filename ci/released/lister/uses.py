"""For each public item, Rust that stops compiling if the item's path or signature changes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from syntax import Generics, Json, UnnameableError, Writer, variant

NO_GENERICS = Generics([], [], [], [])
# Traits that cannot be named on stable Rust, and those of unwinding, which nobody relies on.
IGNORED_TRAITS = ("Freeze", "UnsafeUnpin", "StructuralPartialEq", "UnwindSafe", "RefUnwindSafe", "Unpin", "Drop")

Use = Callable[[], str]


def function_with(generics: Generics, inputs: str, body: str) -> str:
    return f"fn f{generics.declared()}({inputs}){generics.where()} {{ {body} }}"


class Uses:
    def __init__(self, index: dict[str, Json], writer: Writer) -> None:
        self.index = index
        self.writer = writer

    def of(self, path: str, item: Json) -> Iterator[str]:
        kind, inner = variant(item["inner"])
        uses: list[Use] = []
        if kind == "function":
            uses.append(partial(self.call, path, inner, NO_GENERICS, self.writer))
        elif kind in ("constant", "static"):
            uses.append(partial(self.constant, path, inner, NO_GENERICS, self.writer))
        elif kind == "type_alias":
            uses.append(partial(self.alias, path, inner))
        elif kind == "trait":
            uses.extend(self.of_trait(path, inner))
        elif kind in ("struct", "enum"):
            uses.append(partial(self.taken_apart, path, item))
            for block in self.items(inner["impls"]):
                uses.extend(self.of_impl(block["inner"]["impl"]))
        for use in uses:
            with suppress(UnnameableError):
                yield use()

    def items(self, ids: list[int | None]) -> list[Json]:
        return [self.index[str(each)] for each in ids if str(each) in self.index]

    def call(self, path: str, function: Json, outer: Generics, writer: Writer) -> str:
        own = writer.generics(function["generics"])
        inputs = [writer.type(each) for _, each in function["sig"]["inputs"]]
        output = writer.type(function["sig"]["output"] or {"tuple": []})
        arguments = ", ".join(f"a{nth}" for nth in range(len(inputs)))
        typed = "" if "(impl " in output or output == "!" else f": {output}"
        body = f"let _{typed} = {path}{own.turbofish()}({arguments});"
        written = function_with(outer + own, ", ".join(f"a{nth}: {each}" for nth, each in enumerate(inputs)), body)
        return f"const {written}" if function["header"]["is_const"] and not own.names else written

    def constant(self, path: str, constant: Json, outer: Generics, writer: Writer) -> str:
        return function_with(outer, "", f"let _: &{writer.type(constant['type'])} = &{path};")

    def alias(self, path: str, alias: Json) -> str:
        generics = self.writer.generics(alias["generics"])
        body = f"let _: &{self.writer.type(alias['type'])} = a;"
        return function_with(generics, f"a: &{path}{generics.applied()}", body)

    def pattern(self, path: str, item: Json, writer: Writer) -> str:
        """An arm of a match that gives each field its type."""
        shape = variant(item["inner"])[1]["kind"]
        match variant(shape):
            case "tuple", ids:
                fields, is_partial = self.items(ids), None in ids
            case _, {"fields": ids, "has_stripped_fields": is_partial}:
                fields = self.items(ids)
            case _:
                fields, is_partial = [], False
        bindings = [f"{field['name']}: f{nth}" for nth, field in enumerate(fields)]
        bindings += [".."] * (is_partial or "non_exhaustive" in item["attrs"])
        types = [writer.type(field["inner"]["struct_field"]) for field in fields]
        typed = " ".join(f"let _: &{each} = f{nth};" for nth, each in enumerate(types))
        return f"{path} {{ {', '.join(bindings)} }} => {{ {typed} }}"

    def taken_apart(self, path: str, item: Json) -> str:
        kind, inner = variant(item["inner"])
        generics = self.writer.generics(inner["generics"])
        writer = self.writer.with_self(path + generics.applied())
        if kind == "struct":
            arms = [self.pattern(path, item, writer)]
        else:
            arms = [self.pattern(f"{path}::{each['name']}", each, writer) for each in self.items(inner["variants"])]
            arms += ["_ => {}"] * (inner["has_stripped_variants"] or "non_exhaustive" in item["attrs"])
        return function_with(generics, f"a: &{writer.self_type}", f"match a {{ {' '.join(arms)} }}")

    def of_impl(self, block: Json) -> Iterator[Use]:
        if block["blanket_impl"] or block["is_negative"]:
            return
        with suppress(UnnameableError):
            writer = self.writer.with_self(self.writer.type(block["for"]))
            generics = writer.generics(block["generics"])
            if block["trait"] is None:
                yield from self.of_members(f"<{writer.self_type}>", block["items"], generics, writer)
            elif not block["trait"]["path"].endswith(IGNORED_TRAITS) and not (generics.names and block["is_synthetic"]):
                yield partial(self.implements, block["trait"], generics, writer)

    def implements(self, trait: Json, generics: Generics, writer: Writer) -> str:
        bound = writer.path(trait).replace("<&", "<&'static ")
        check = generics + Generics([], [f"Checked: {bound}"], ["Checked"], [])
        call = f"is::<{', '.join([*generics.names, writer.self_type])}>();"
        return function_with(generics, "", f"fn is{check.declared()}(){check.where()} {{}} {call}")

    def of_members(self, owner: str, ids: list[int | None], generics: Generics, writer: Writer) -> Iterator[Use]:
        for member in self.items(ids):
            kind, inner = variant(member["inner"])
            if kind != "assoc_type":
                write = self.call if kind == "function" else self.constant
                yield partial(write, f"{owner}::{member['name']}", inner, generics, writer)

    def of_trait(self, path: str, trait: Json) -> Iterator[Use]:
        generics = self.writer.generics(trait["generics"])
        bound = path + generics.applied()
        user = generics + Generics([], [f"Any: {bound}"], [], [])
        yield from self.of_members(f"<Any as {bound}>", trait["items"], user, self.writer.with_self("Any"))
        is_for_every_type = any(
            "generic" in each["inner"]["impl"]["for"] for each in self.items(trait["implementations"])
        )
        if not is_for_every_type:
            yield partial(self.implemented, bound, trait, with_defaults=False)
            yield partial(self.implemented, bound, trait, with_defaults=True)
        if trait["is_dyn_compatible"] and not any("assoc_type" in each["inner"] for each in self.items(trait["items"])):
            yield partial(function_with, generics, f"a: &dyn {bound}", "")

    def implemented(self, bound: str, trait: Json, with_defaults: bool) -> str:
        """The trait, for a type that has just what the release asked for."""
        writer = self.writer
        generics = writer.generics(trait["generics"])
        generics += Generics([], ["Any"], [], [f"Self: {writer.bounds(trait['bounds'])}"])
        types = ["Any"]
        members = []
        for member in self.items(trait["items"]):
            name = member["name"]
            kind, inner = variant(member["inner"])
            if kind == "assoc_type":
                types.append(f"{name}Type")
                generics.parameters.append(f"{name}Type: {writer.bounds(inner['bounds'])}")
                members.append(f"type {name} = {name}Type;")
            elif kind == "assoc_const" and (with_defaults or inner["value"] is None):
                members.append(f"const {name}: {writer.type(inner['type'])} = panic!();")
            elif kind == "function" and (with_defaults or not inner["has_body"]):
                members.append(self.method(name, inner))
        own = f"Own<{', '.join(types)}>"
        implementation = f"impl{generics.declared()} {bound} for {own}{generics.where()} {{ {' '.join(members)} }}"
        return f"struct {own}({', '.join(types)}); {implementation}"

    def method(self, name: str, function: Json) -> str:
        generics = self.writer.generics(function["generics"])
        inputs = [
            f"{'self' if label == 'self' else '_'}: {self.writer.type(each)}"
            for label, each in function["sig"]["inputs"]
        ]
        output = self.writer.output(function["sig"]["output"])
        body = "std::iter::empty()" if "(impl " in output else "loop {}"
        return f"fn {name}{generics.declared()}({', '.join(inputs)}){output}{generics.where()} {{ {body} }}"
