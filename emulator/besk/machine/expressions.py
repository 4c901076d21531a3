"""The assembler's arithmetic: names and numbers, with + - * / ^ and brackets, worked exactly."""

import ast
import functools
import operator
from collections.abc import Callable
from fractions import Fraction

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_HIGHEST_POWER = 80
_LONGEST = 200


@functools.lru_cache(maxsize=2048)
def _parsed(text: str) -> ast.expr:
    try:
        return ast.parse(text.strip().replace("^", "**"), mode="eval").body
    except SyntaxError:
        raise ValueError(f"cannot read {text!r}; hexadecimal is written as 0x1A0") from None


def evaluate(text: str, value_of: Callable[[str], Fraction]) -> Fraction:
    """Return the value of an expression, or raise a ValueError that says what is wrong with it."""

    def value(node: ast.expr) -> Fraction:
        match node:
            case ast.Constant(int(number) | float(number)):
                return Fraction(str(number))
            case ast.Name(name):
                return value_of(name)
            case ast.UnaryOp(ast.USub(), inner):
                return -value(inner)
            case ast.BinOp(left, ast.Pow(), right):
                base, power = value(left), value(right)
                if power.denominator == 1 and abs(power) <= _HIGHEST_POWER and abs(base) < 2**40:
                    return base**power.numerator
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return Fraction(_OPERATORS[type(sign)](value(left), value(right)))
        raise ValueError(f"cannot work out {text!r}")

    if len(text) > _LONGEST:
        raise ValueError("the expression is too long")
    try:
        return value(_parsed(text))
    except ZeroDivisionError:
        raise ValueError(f"{text!r} divides by zero") from None
