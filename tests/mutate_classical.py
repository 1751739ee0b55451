"""Plants one bug at a time in `classical`, and reports the share that the checks catch: `make mutants`.

The twins share no code with `classical`, so each is worked out once. A mutant then only runs the formulas of those
checks that reach its line, and is caught if one of them fails, raises or hangs. Guards on arguments are not mutated:
the checks stay within the ranges of validity, and tests/classical tries the guards.
"""

import argparse
import ast
import copy
import importlib
import pickle
import random
import signal
import sys
import time
import warnings
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

import classical
from validation.engine.comparison import compare, evaluate
from validation.engine.discovery import suite
from validation.engine.measure import available, stands
from validation.engine.sampling import parameter_sets

FOLDER = Path(classical.__file__).parent
GUARDS = {"require", "between", "whole", "single_count", "one_of", "positive", "finite", "non_negative"}
OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.BitAnd: ast.BitOr}
COMPARISONS = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
NAMESAKES = {"sin": "cos", "sinh": "cosh", "minimum": "maximum", "min": "max", "argmin": "argmax", "tan": "sin"}
NAMESAKES |= {new: old for old, new in NAMESAKES.items() if new not in NAMESAKES}
SECONDS = 5  # of CPU, after which a mutant counts as hanging


class Mutant(NamedTuple):
    path: Path
    function: ast.FunctionDef
    node: ast.expr
    change: ast.expr

    def __str__(self):
        before, after = (ast.unparse(node)[:70] for node in (self.node, self.change))
        return f"{self.path.name}:{self.node.lineno} {self.function.name}: {before}  ->  {after}"


def changes(node):
    """The slips that a person might make in this expression."""

    def altered(**fields):
        twin = copy.copy(node)
        vars(twin).update(fields)
        return twin

    match node:
        case ast.BinOp(op=operator) if type(operator) in OPERATORS:
            yield altered(op=OPERATORS[type(operator)]())
            yield node.left  # a term or a factor is dropped
        case ast.UnaryOp(op=ast.USub() | ast.Not() | ast.Invert()):
            yield node.operand
        case ast.Compare(ops=[operator]) if type(operator) in COMPARISONS:
            yield altered(ops=[COMPARISONS[type(operator)]()])
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            yield altered(value=number + 1 if isinstance(number, int) or not number else number * 1.1)
        case ast.Attribute(attr=name) if name in NAMESAKES:
            yield altered(attr=NAMESAKES[name])
        case ast.Call(func=ast.Name(id=name), args=[first, second, *rest]) if name[0].isupper():
            yield altered(args=[second, first, *rest])  # two fields of a result change places


def expressions(node):
    """Those that take part in the calculation: no guards, messages, annotations or indices of axes."""
    match node:
        case ast.Raise() | ast.JoinedStr() | ast.arguments() | ast.keyword(arg="axis"):
            return
        case ast.Call(func=ast.Name(id=name)) if name in GUARDS:
            return
    if isinstance(node, ast.expr):
        yield node
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns", "decorator_list"):
                yield from expressions(child)


def mutants(subjects):
    for path in sorted(FOLDER.glob("*.py")):
        if path.stem in ("__init__", "_arguments") or (subjects and path.stem not in subjects):
            continue
        tops = ast.parse(path.read_text(encoding="utf-8")).body
        for function in (each for top in tops for each in (top.body if isinstance(top, ast.ClassDef) else [top])):
            for node in expressions(function) if isinstance(function, ast.FunctionDef) else ():
                found = (Mutant(path, function, node, change) for change in changes(node))
                yield from (mutant for mutant in found if ast.dump(mutant.change) != ast.dump(node))


def mutated_code(mutant):
    function = copy.deepcopy(mutant.function, {id(mutant.node): mutant.change})
    module = compile(ast.fix_missing_locations(ast.Module([function], [])), str(mutant.path), "exec")
    return next(code for code in module.co_consts if isinstance(code, CodeType) and code.co_name == function.name)


def live_function(mutant):
    """The function object, whose code can be exchanged under everything that has imported it."""
    holders = [importlib.import_module(f"classical.{mutant.path.stem}")]
    holders += [each for each in vars(holders[0]).values() if isinstance(each, type)]
    for holder in holders:
        found = vars(holder).get(mutant.function.name)
        for wrapped in ("__wrapped__", "fget", "func", "__func__"):
            found = getattr(found, wrapped, found)
        if isinstance(found, FunctionType) and 0 <= mutant.function.lineno - found.__code__.co_firstlineno < 4:
            return found
    raise LookupError(mutant)


class Bench:
    """The checks with their twins' values, and which of them reach each line of `classical`."""

    def __init__(self, store):
        stored = pickle.loads(store.read_bytes()) if store and store.exists() else {}
        self.checks, self.reaching, self.by_evidence, twins = {}, defaultdict(dict), defaultdict(list), {}
        self.crashes = 0
        entries = [entry for entry in suite() if available(entry.check)]
        modules = [module for name, module in sys.modules.items() if name.startswith("classical.")]
        self.caches = [each for module in modules for each in vars(module).values() if hasattr(each, "cache_clear")]
        for entry in entries:
            check, points = entry.check, parameter_sets(entry.check, 0)
            key = check.id, Path(sys.modules[entry.origin].__file__).read_text(encoding="utf-8")
            twins[key] = stored.get(key) or [evaluate(check, point).twin for point in points]
            self.checks[check.id] = check, list(zip(points, twins[key], strict=True))
        if store:
            store.write_bytes(pickle.dumps(twins))
        for check, _ in self.checks.values():
            for line in self._lines(lambda check=check: self.fails(check.id) and sys.exit(f"{check.id} fails")):
                self.reaching[line][check.id] = None
            for erratum in check.errata:
                for line in self._lines(erratum.evidence):
                    self.by_evidence[line].append(erratum)

    def fails(self, id):
        check, samples = self.checks[id]
        alone = replace(check, twin=None, printed={"": "0"}, ranges={})
        for point, twin in samples:
            if not all(each.passed for each in compare(check, replace(evaluate(alone, point), twin=twin))):
                return True
        return False

    def catches(self, mutant):
        line, function = (str(mutant.path), mutant.node.lineno), live_function(mutant)
        if line not in self.reaching:  # Python does not report every line of a long statement
            line = str(mutant.path), mutant.function.body[-1].lineno
        honest, function.__code__ = function.__code__, mutated_code(mutant)
        self._forget()
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
        try:
            return any(map(self.fails, self.reaching.get(line, ()))) or not all(
                stands(erratum, erratum.evidence()) for erratum in self.by_evidence[line]
            )
        except Exception:
            self.crashes += 1
            return True
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            function.__code__ = honest

    def _forget(self):
        for cached in self.caches:
            cached.cache_clear()

    def _lines(self, run):
        seen = set()

        def trace(frame, event, argument):
            if frame.f_code.co_filename.startswith(str(FOLDER)):
                seen.add((frame.f_code.co_filename, frame.f_lineno))
                return trace
            return None

        self._forget()
        sys.settrace(trace)
        try:
            run()
        finally:
            sys.settrace(None)
        return seen


def hang(*_):
    raise TimeoutError


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subjects", nargs="*", help="modules of classical (default: all)")
    parser.add_argument("--sample", type=int, metavar="N", help="only so many mutants, drawn at random")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--twins", type=Path, metavar="FILE", help="keep the twins' values here between your runs")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGVTALRM, hang)
    bench, every = Bench(arguments.twins), list(mutants(arguments.subjects))
    count = min(arguments.sample or len(every), len(every))
    tally = Counter()
    for index in sorted(random.Random(arguments.seed).sample(range(len(every)), count)):
        tally[caught := bench.catches(every[index])] += 1
        if not caught:
            print(every[index], flush=True)
    print(f"Caught {tally[True]:,} of {count:,} ({tally[True] / count:.1%}), drawn from {len(every):,} mutants.")
    print(f"{bench.crashes:,} of them raised an error or hung. {time.process_time():.0f} s of CPU.")


if __name__ == "__main__":
    main()
