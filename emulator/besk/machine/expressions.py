"""The assembler's arithmetic: names and numbers, with + - * / ^ and brackets, worked exactly."""

import ast
import functools
import operator
import re
from collections.abc import Callable
from fractions import Fraction

from formats.errors import shown

NAME = r"[A-Za-z_]\w*"
MOST_CHARACTERS, _MOST_DIGITS, _HIGHEST_POWER = 200, 200, 80
_TOO_LARGE = 10**_MOST_DIGITS
_NAME = re.compile(NAME)
_TOKEN = re.compile(rf"{NAME}|[0-9.]+e[-+][0-9]+|[\w.]+|\S")
# 010 and 1e2 are left out, since they may be addresses copied from a listing.
_NUMBER = re.compile(
    r"0[xX][0-9A-Fa-f]+|0|[1-9][0-9]*(e[-+][0-9]{1,2})?"
    r"|([0-9]+\.[0-9]*|\.[0-9]+)(e[-+]?[0-9]{1,2})?"
)
_SIGNS = {"^": "**"} | {sign: sign for sign in "+-*/()"}


def _power(base: Fraction, power: Fraction) -> Fraction:
    if power.denominator != 1 or abs(power) > _HIGHEST_POWER:
        raise ValueError(f"a power is a whole number from -{_HIGHEST_POWER} to {_HIGHEST_POWER}")
    return base**power.numerator


_OPERATORS: dict[type, Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
}
_NODES = (ast.Name, ast.Load, ast.UnaryOp, ast.USub, ast.BinOp, *_OPERATORS)


def _term(token: str) -> str | Fraction:
    if _NAME.fullmatch(token):
        return token
    if _NUMBER.fullmatch(token):
        return Fraction(int(token, 0) if token.isalnum() else token)
    advice = "; hexadecimal is written as 0x1A0" if token.isalnum() else ""
    raise ValueError(f"cannot read {shown(token)}{advice}")


@functools.lru_cache(maxsize=1024)  # most expressions share a few outlines
def _tree(outline: str) -> ast.expr | None:
    """Return the tree of an outline such as `term_0 + term_2`, or None if it is not arithmetic."""
    try:
        tree = ast.parse(outline, mode="eval").body
    except (SyntaxError, MemoryError):  # the latter is the parser's word for too many brackets
        return None
    return tree if all(isinstance(node, _NODES) for node in ast.walk(tree)) else None


@functools.lru_cache(maxsize=1 << 15)  # more than the longest source has
def _parsed(text: str) -> tuple[ast.expr, dict[str, str | Fraction]]:
    """Return the tree and its terms. Python sees only stand-ins, so its own words mean nothing."""
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"an expression has at most {MOST_CHARACTERS} characters")
    tokens = {f"term_{place}": token for place, token in enumerate(_TOKEN.findall(text))}
    terms = {key: _term(token) for key, token in tokens.items() if token not in _SIGNS}
    if tree := _tree(" ".join(_SIGNS.get(token, key) for key, token in tokens.items())):
        return tree, terms
    raise ValueError(f"cannot read {shown(text)}" if tokens else "a value is missing")


def names_in(text: str) -> list[str]:
    """Return the names that an expression uses, or raise a ValueError if it is not one."""
    return [term for term in _parsed(text)[1].values() if isinstance(term, str)]


def evaluate(text: str, value_of: Callable[[str], Fraction]) -> Fraction:
    """Return the value of an expression, or raise a ValueError that says what is wrong with it."""
    tree, terms = _parsed(text)

    def value(node: ast.expr) -> Fraction:
        match node:
            case ast.Name(key):
                term = terms[key]
                found = value_of(term) if isinstance(term, str) else term
            case ast.UnaryOp(_, inner):
                found = -value(inner)
            case ast.BinOp(left, sign, right):
                found = _OPERATORS[type(sign)](value(left), value(right))
        if max(abs(found.numerator), found.denominator) >= _TOO_LARGE:
            raise ValueError(f"{shown(text)} needs a number of over {_MOST_DIGITS} digits")
        return found

    try:
        return value(tree)
    except ZeroDivisionError:
        raise ValueError(f"{shown(text)} divides by zero") from None
