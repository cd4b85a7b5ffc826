"""Prints a Rust module that compiles only while the crate keeps the public API that rustdoc has described.

usage: RUSTC_BOOTSTRAP=1 cargo rustdoc --lib -- -Zunstable-options --output-format json --document-hidden-items
       python3 tests/released/rust_api.py target/doc/djplus.json | rustfmt --edition 2024 >tests/command/released/api.rs
"""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

HEADER = """//! The released API, as a program that uses all of it. `tests/released/rust_api.py` writes this file.
//! If it no longer compiles, neither does some user's program: mend the crate, not this.

#![allow(dead_code, deprecated, non_snake_case, clippy::all)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use serde::Serialize;
use serde::de::DeserializeOwned;

trait Auto: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {}
impl<T: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe> Auto for T {}
"""
AUTO = {"RefUnwindSafe", "Send", "Sync", "Unpin", "UnwindSafe"}
UNSTABLE = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
IN_SCOPE = AUTO | {"AsRef", "Box", "Clone", "Copy", "Debug", "Default", "Display", "Eq", "From", "Hash", "Into"}
IN_SCOPE |= {"IntoIterator", "Iterator", "Option", "Ord", "PartialEq", "PartialOrd", "Serialize", "String", "Vec"}


def variant(tagged: Json) -> tuple[str, Any]:
    """rustdoc writes a Rust enum as an object with one key."""
    [(kind, value)] = tagged.items()
    return kind, value


def angled(parts: Iterable[str]) -> str:
    joined = ", ".join(parts)
    return f"<{joined}>" if joined else ""


class Api:
    def __init__(self, crate: Json) -> None:
        self.items: dict[int, Json] = {int(number): item for number, item in crate["index"].items()}
        self.foreign: Json = crate["paths"]
        self.exports = sorted(self.exported(crate["root"], "djplus"))
        self.names = {number: path for path, number in self.exports}
        # What `Self` stands for, in the item being written.
        self.owner = ""

    def exported(self, number: int, path: str) -> Iterator[tuple[str, int]]:
        kind, item = variant(self.items[number]["inner"])
        if kind != "module":
            yield path, number
            return
        for member in map(self.items.__getitem__, item["items"]):
            target = member["inner"].get("use", member)
            yield from self.exported(target["id"], f"{path}::{target['name']}")

    def path(self, path: Json, *constraints: str) -> str:
        name = self.names.get(path["id"])
        if not name:
            crate, *modules, last = self.foreign[str(path["id"])]["path"]
            home = f"std::{modules[0]}" if crate in ("core", "alloc", "std") else "::".join([crate, *modules])
            name = last if last in IN_SCOPE else f"{home}::{last}".replace("serde_json::raw", "serde_json::value")
        given = (path["args"] or {}).get("angle_bracketed", {"args": [], "constraints": []})
        arguments = [self.type(each["type"]) if "type" in each else each["lifetime"] for each in given["args"]]
        arguments += [f"{c['name']} = {self.type(c['binding']['equality']['type'])}" for c in given["constraints"]]
        return name + angled([*arguments, *constraints])

    def bounds(self, bounds: list[Json]) -> str:
        def written(kind: str, bound: Any) -> str:
            if kind == "use":
                return f"use<{', '.join(variant(captured)[1] for captured in bound)}>"
            return self.path(bound["trait"]) if kind == "trait_bound" else str(bound)

        return " + ".join(written(*variant(bound)) for bound in bounds)

    def type(self, tagged: Json) -> str:
        match variant(tagged):
            case "generic", "Self":
                return self.owner
            case (("generic" | "primitive"), name):
                return str(name)
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", to:
                return f"&{to['lifetime'] or ''} {'mut ' * to['is_mutable']}{self.type(to['type'])}"
            case "slice", item:
                return f"[{self.type(item)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "tuple", items:
                return f"({''.join(self.type(item) + ',' for item in items)})"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                return f"dyn {' + '.join(self.path(each['trait']) for each in dynamic['traits'])}"
        raise NotImplementedError(tagged)

    def parameters(self, generics: Json) -> list[str]:
        """The lifetimes and the types, each with its bounds."""
        if generics["where_predicates"]:
            raise NotImplementedError(generics)
        kinds = {each["name"]: each["kind"].get("type", {}) for each in generics["params"]}
        return [
            f"{name}: {self.bounds(kind['bounds'])}" if kind.get("bounds") else name
            for name, kind in kinds.items()
            if not kind.get("is_synthetic")
        ]

    def call(self, name: str, callee: str, function: Json, outer: list[str]) -> str:
        """A function with the released signature, whose body calls today's."""
        generics = outer + self.parameters(function["generics"])
        inputs = {"it" if name == "self" else name: self.type(kind) for name, kind in function["sig"]["inputs"]}
        output = f"-> {self.type(function['sig']['output'])}" if function["sig"]["output"] else ""
        # Only a method may leave it unsaid that its result borrows from the first of several references.
        if inputs.get("it", "").startswith("& ") and len(inputs) + len(outer) > 1 and re.search("& |'_", output):
            generics.insert(0, "'it")
            inputs["it"] = inputs["it"].replace("& ", "&'it ", 1)
            output = output.replace("& ", "&'it ").replace("'_", "'it")
        parameters = ", ".join(f"{name}: {kind}" for name, kind in inputs.items())
        const = "const " * function["header"]["is_const"]
        return f"{const}fn {name}{angled(generics)}({parameters}) {output} {{ {callee}({', '.join(inputs)}) }}"

    def fields(self, shape: Json | str) -> tuple[dict[str, str], bool]:
        """The public fields with their types, and whether there are no others."""
        if isinstance(shape, str):
            return {}, True
        kind, listed = variant(shape)
        numbers = listed if kind == "tuple" else listed["fields"] + [None] * listed["has_stripped_fields"]
        fields = [self.items[number] for number in numbers if number is not None]
        return {field["name"]: self.type(field["inner"]["struct_field"]) for field in fields}, None not in numbers

    def literal(self, name: str, path: str, shape: Json | str, generics: str) -> str:
        fields, _ = self.fields(shape)
        locals_ = {field: f"_{field}" if field.isdigit() else field for field in fields}
        parameters = ", ".join(f"{locals_[field]}: {kind}" for field, kind in fields.items())
        body = ", ".join(locals_.values())
        value = path if isinstance(shape, str) else f"{path}({body})" if "tuple" in shape else f"{path} {{ {body} }}"
        return f"fn {name}{generics}({parameters}) -> {self.owner} {{ {value} }}"

    def data(self, path: str, item: Json) -> Iterator[str]:
        kind, data = variant(item["inner"])
        generics, is_closed = angled(self.parameters(data["generics"])), "non_exhaustive" not in item["attrs"]
        if kind == "enum":
            variants = [self.items[number] for number in data["variants"]]
            for each in variants:
                yield self.literal(each["name"], f"{path}::{each['name']}", each["inner"]["variant"]["kind"], generics)
            if is_closed:
                patterns = " | ".join(f"{path}::{each['name']} {{ .. }}" for each in variants)
                yield f"fn _variants{generics}(it: {self.owner}) {{ let ({patterns}) = it; }}"
            return
        fields, is_whole = self.fields(data["kind"])
        if is_whole and is_closed:
            yield self.literal("_literal", path, data["kind"], generics)
        elif fields:
            kinds, values = (", ".join(each) for each in (fields.values(), (f"it.{field}" for field in fields)))
            yield f"fn _fields{generics}(it: {self.owner}) -> ({kinds},) {{ ({values},) }}"

    def members(self, path: str, data: Json) -> Iterator[str]:
        own = self.parameters(data["generics"])
        # rustdoc lists `impl Index<EdgeId> for Machine` under both types.
        traits: dict[str, set[str]] = defaultdict(set)
        for block in (self.items[number]["inner"]["impl"] for number in data["impls"]):
            members = [self.items[number] for number in block["items"] if number in self.items]
            if not block["trait"]:
                for member in members:
                    yield from self.item(f"{path}::{member['name']}", member, own)
            elif not (block["blanket_impl"] or block["is_negative"] or block["trait"]["path"] in UNSTABLE):
                types = {each["name"]: each["inner"]["assoc_type"] for each in members if "assoc_type" in each["inner"]}
                trait = self.path(block["trait"], *(f"{name} = {self.type(to['type'])}" for name, to in types.items()))
                implementor = self.owner if block["is_synthetic"] else self.type(block["for"])
                is_own = implementor.partition("<")[0] == path
                # A generic type has a trait only on conditions, which this leaves unchecked.
                if any("type" in parameter["kind"] for parameter in block["generics"]["params"]):
                    continue
                if is_own or not implementor.startswith("djplus::"):
                    trait = "DeserializeOwned" if "Deserialize<" in trait else trait
                    traits[self.owner if is_own else implementor].add(trait)
        for number, (implementor, held) in enumerate(traits.items()):
            bounds = " + ".join(sorted(held - AUTO | {"Auto"} if held >= AUTO else held))
            yield f"fn _traits{number or ''}{angled(own)}(it: {implementor}) -> impl {bounds} {{ it }}"

    def item(self, path: str, item: Json, outer: list[str]) -> Iterator[str]:
        match variant(item["inner"]):
            case "function", function:
                yield self.call(item["name"], path, function, outer)
            case (("constant" | "assoc_const"), constant):
                yield f"const _: {self.type(constant['type'])} = {path};"
            case "type_alias", alias:
                parameters = angled(parameter["name"] for parameter in alias["generics"]["params"])
                yield f"fn _alias{parameters}(it: {path}{parameters}) -> {self.type(alias['type'])} {{ it }}"
            case (("struct" | "enum"), data):
                self.owner = path + angled(parameter["name"] for parameter in data["generics"]["params"])
                yield from self.data(path, item)
                yield from self.members(path, data)
            case _:
                raise NotImplementedError(path)


def main(description: str) -> None:
    api = Api(json.loads(Path(description).read_text(encoding="utf-8")))
    print(HEADER)
    for path, number in api.exports:
        print("const _: () = {", *api.item(path, api.items[number], []), "};\n", sep="\n")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
