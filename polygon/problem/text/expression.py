"""The grammar that a function of x and the arithmetic in a quantity share. Nothing in it is ever run as Python."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import NamedTuple, TypeVar

from polygon.errors import quoted
from polygon.problem.text.entry import Entry

T = TypeVar("T")

# The operations that have no token of their own, or that differ from another only in how they were typed.
BRACKETS, BESIDE, NEGATIVE = "()", "beside", "negative"
_DEEPEST = 130


class Node(NamedTuple):
    """An operation and its operands. A number or a name has none."""

    token: str
    operands: tuple["Node", ...] = ()


def is_number(token: str) -> bool:
    return token[:1].isdigit() or token.startswith(".")


def evaluate(node: Node, operations: Mapping[str, Callable[..., T]], number: Callable[[str], T]) -> T:
    """The value of a tree, from a table of operations. A name is an operation with no operands."""
    if node.token not in operations:
        return number(node.token)
    return operations[node.token](*(evaluate(operand, operations, number) for operand in node.operands))


class Parser:
    """Sums of products of powers. `names` stand as numbers do, and `marks` follow a number, as ° does."""

    def __init__(
        self,
        entry: Entry,
        tokens: Iterable[str],
        functions: Collection[str],
        names: Collection[str],
        marks: Collection[str] = (),
    ) -> None:
        self.entry, self.tokens = entry, list(tokens)
        self.functions, self.names, self.marks = functions, names, marks
        self.depth = 0

    def tree(self) -> Node:
        found = self.sum()
        self.expect("")
        return found

    @property
    def next(self) -> str:
        return self.tokens[0] if self.tokens else ""

    def expect(self, token: str) -> None:
        if self.next != token:
            raise self.entry.error(
                f"{quoted(self.entry.value)} has "
                f"{quoted(self.next) + ' out of place' if self.next else 'a bracket that is not closed'}."
            )
        del self.tokens[:1]

    def sum(self) -> Node:
        found = self.product()
        while self.next in ("+", "-"):
            found = Node(self.tokens.pop(0), (found, self.product()))
        return found

    def product(self) -> Node:
        """Factors may stand side by side, as in 2x."""
        found = self.signed()
        while self.next not in ("", "+", "-", ")"):
            found = Node(self.tokens.pop(0) if self.next in ("*", "/") else BESIDE, (found, self.signed()))
        return found

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.entry.error(f"{quoted(self.entry.value)} is nested too deeply to be read.")
        if self.next in ("+", "-"):
            found = Node(NEGATIVE, (self.signed(),)) if self.tokens.pop(0) == "-" else self.signed()
        else:
            found = self.atom()
            if self.next in self.marks:
                found = Node(self.tokens.pop(0), (found,))
            if self.next == "^":
                found = Node(self.tokens.pop(0), (found, self.signed()))
        self.depth -= 1
        return found

    def atom(self) -> Node:
        token = self.tokens.pop(0) if self.tokens else ""
        if token in self.functions:
            bracketed = self.next == "("
            inner = self.atom() if bracketed else self.signed()
            # With no brackets, sin 2x is the sine of 2x.
            while self.next in self.names and not bracketed:
                inner = Node(BESIDE, (inner, self.signed()))
            return Node(token, (inner,))
        if token == "(":
            inner = self.sum()
            self.expect(")")
            return Node(BRACKETS, (inner,))
        if token not in self.names and not is_number(token):
            raise self.entry.error(
                f"{quoted(self.entry.value)} needs {'a number or x' if 'x' in self.names else 'a number'} "
                f"{f'before {quoted(token)}' if token else 'at its end'}."
            )
        return Node(token)
