"""Rewriting function calls: ours, Excel's that Python does, and Excel's that the engine does."""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from typing import TYPE_CHECKING

from xlcalc.cells import Value
from xlcalc.engine import pointers, references
from xlcalc.engine.builtins import BUILTINS
from xlcalc.engine.builtins.registry import COERCIONS, Builtin, Caller, Source
from xlcalc.engine.code import Code, Host, engine_call
from xlcalc.engine.problems import CannotCalculate
from xlcalc.engine.resolve import AS_ARRAY
from xlcalc.formula import WHY, Call, Literal, Node, Omitted, Operation, has_add_in_prefix

if TYPE_CHECKING:
    from xlcalc.engine.compiler import Compiler, Context

# These concern references, not values, and have no place in the table of functions.
REFERENCE_FUNCTIONS = ("COLUMN", "INDIRECT", "ISREF", "LET", "OFFSET", "ROW")
VOLATILE = ("NOW", "RAND", "RANDARRAY", "RANDBETWEEN", "TODAY", "CELL", "INFO")


def call(compiler: Compiler, node: Call, context: Context) -> Code:
    if node.name in VOLATILE:
        compiler.program.volatile = node.name
    if code := _on_references(compiler, node, context):
        return code
    if node.name in REFERENCE_FUNCTIONS or node.name == WHY:
        raise CannotCalculate("unreadable", f"{node.name} is given the wrong arguments.")
    if node.name not in BUILTINS or has_add_in_prefix(node.written):
        return _ours(compiler, node, context)
    return _builtin(compiler, BUILTINS[node.name], node.args, context)


def _on_references(compiler: Compiler, node: Call, context: Context) -> Code | None:
    match node:
        case Call(name, (inner,)) if name == AS_ARRAY:
            code = compiler.code(inner, context._replace(arrays=True, array_formula=True))
            return references.narrowed(code, context) if code.is_reference else code
        case Call("SINGLE", (inner,)):
            single = context._replace(one_value=True, arrays=False, array_formula=False)
            return references.narrowed(compiler.code(inner, single), single)
        case Call("OFFSET", (_, _, _, *_)) | Call("INDIRECT", (_, *_)):
            return references.moving(compiler, node, context)
        case Call("ROW" | "COLUMN" as name, () | (_,) as args):
            return references.measured(compiler, name, next(iter(args), None), context)
        case Call("ROWS" | "COLUMNS" as name, (inner,)) if references.is_reference(compiler, inner):
            return references.measured(compiler, name, inner, context)
        case Call("ISREF", (inner,)):
            if not references.is_reference(compiler, inner):
                return Code("FALSE")
            return engine_call("ISNUMBER", [references.pointer(compiler, inner, context)])
        case Call("INDEX", (base, *numbers)) if len(numbers) in (1, 2) and references.is_reference(compiler, base):
            codes = [compiler.code(number, context.wanting(one_value=True)) for number in numbers]
            locator = compiler.locator(base)
            if locator and not any(code.many for code in codes):
                return references.indexed(compiler, locator, codes, context)
            code = _builtin(compiler, BUILTINS["INDEX"], node.args, context, dict(enumerate(codes, 1)))
            return code._replace(is_reference=True)
        case Call(name, (inner,)) if name == WHY and references.is_reference(compiler, inner):
            value = compiler.code(inner, context.wanting(one_value=False))
            return compiler.steps.code(_why, references.pointer(compiler, inner, context), value)
    return None


def _why(host: Host, cell: int, args: Sequence[Value]) -> Value:
    return host.why(pointers.pointed(host, args[0]))


def _ours(compiler: Compiler, node: Call, context: Context) -> Code:
    from xlcalc.functions import FUNCTIONS  # Late, since it brings in numpy.

    function = FUNCTIONS.get(node.name)
    if function is None:
        near = difflib.get_close_matches(node.name, FUNCTIONS, n=1, cutoff=0.8)
        hint = f" The nearest is {near[0]}." if near else ""
        raise CannotCalculate("unknown_function", f"{node.name} is not a function that xlcalc can calculate.{hint}")
    omitted = [isinstance(arg, Omitted) for arg in node.args]
    codes = [compiler.code(arg, context.wanting(one_value=False)) for arg in node.args]
    first_only = context.one_value and not context.arrays

    def step(host: Host, cell: int, args: Sequence[Value]) -> Value:
        result = function.call([None if gap else arg for arg, gap in zip(args, omitted, strict=True)])
        return result[0][0] if first_only and isinstance(result, list) else result

    return compiler.steps.code(step, *codes, many=not first_only)


def _builtin(
    compiler: Compiler, builtin: Builtin, args: Sequence[Node], context: Context, done: dict[int, Code] | None = None
) -> Code:
    """`done` holds the arguments that are already rewritten."""
    if builtin.takes_lists:
        args = [part for arg in args for part in _union_parts(arg)]
    kinds = builtin.kinds(len(args))
    if "p" in kinds and "libreoffice" not in compiler.layout.directory.book.application.lower():
        test_context = context._replace(arrays=context.array_formula)
    else:
        test_context = context
    codes = []
    for position, (kind, arg) in enumerate(zip(kinds, args, strict=True)):
        if kind == "p":
            wanted = context._replace(in_place=False)
        elif kind in "rag":
            wanted = context.wanting(one_value=False, in_place=builtin.in_engine and kind != "a")
            wanted = wanted._replace(arrays=True) if kind == "a" else wanted
        else:
            wanted = test_context.wanting(one_value=True)
        codes.append(done[position] if done and position in done else compiler.code(arg, wanted))
    mapped = any(code.many for kind, code in zip(kinds, codes, strict=True) if kind in COERCIONS)
    if builtin.in_engine and not mapped:
        return _in_engine(compiler, builtin, kinds, args, codes)
    sources = [_source(arg, code) for arg, code in zip(args, codes, strict=True)]
    caller = Caller(builtin, sources, compiler.layout.directory.book.settings.date1904)
    many = (
        mapped or builtin.gives_array or any(code.many for kind, code in zip(kinds, codes, strict=True) if kind == "p")
    )
    return compiler.steps.code(lambda host, cell, values: caller(values), *codes, many=many)


def _in_engine(compiler: Compiler, builtin: Builtin, kinds: str, args: Sequence[Node], codes: list[Code]) -> Code:
    for position, (kind, arg) in enumerate(zip(kinds, args, strict=True)):
        if kind in "nb" and not _is_already(kind, arg):
            codes[position] = compiler.steps.pure(COERCIONS[kind], codes[position])
    passed = [code for kind, code in zip(kinds, codes, strict=True) if kind == "p"]
    many = builtin.gives_array or any(code.many for code in passed)
    return engine_call(builtin.name, codes, many, any(code.is_reference for code in passed))


def _is_already(kind: str, node: Node) -> bool:
    """Whether the node needs no conversion to be a number ("n") or a logical value ("b")."""
    if isinstance(node, Literal):
        return isinstance(node.value, float if kind == "n" else bool | float)
    if isinstance(node, Operation):
        return node.operators[0] in "+-*/^" or (kind == "b" and node.operators[0][0] in "=<>")
    return isinstance(node, Omitted)


def _union_parts(node: Node) -> list[Node]:
    if isinstance(node, Operation) and node.operators[0] == ",":
        return [part for operand in node.operands for part in _union_parts(operand)]
    return [node]


def _source(node: Node, code: Code) -> Source:
    return Source.OMITTED if isinstance(node, Omitted) else Source.CELLS if code.is_reference else Source.VALUE
