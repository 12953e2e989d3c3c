"""Shown orders and releases as text, and the checks on those that come from a file or a Python caller."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from coilwatch.errors import InputError
from coilwatch.fleet.values import YEARS, as_utc, require
from coilwatch.wording import at_position
from engine.orders import ON_GAS, CitedResult, Order, Release

Record = TypeVar("Record")


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def pack(record: Order | Release | CitedResult) -> str:
    """Return an order, a release or a cited result as JSON. Equal ones give the same text, so 330 becomes 330.0."""
    adapter = _adapter(type(record))
    plain = adapter.validate_json(adapter.dump_json(record, warnings=False))
    return adapter.dump_json(plain, exclude_defaults=True).decode()


def unpack(kind: type[Record], text: str) -> Record:
    """Return what `pack` wrote."""
    record: Record = _adapter(kind).validate_json(text)
    return record


def pack_all(records: Sequence[Order | CitedResult]) -> str:
    """Return a JSON list, or empty text where there is nothing."""
    return f"[{','.join(map(pack, records))}]" if records else ""


def unpack_orders(text: str) -> list[Order]:
    """Return the orders that `pack_all` wrote."""
    return unpack(list[Order], text) if text else []


def checked_order(order: Order) -> Order:
    """Return an order with plain values, or refuse one that the engine could not follow."""
    order = _with_plain_values(order, Order, "order")
    if not (order.instruction.strip() and order.text.strip()):
        raise InputError("an order needs an instruction and its text")
    if order.since.year not in YEARS:
        raise InputError(f"an order cannot date from {order.since}")
    for result in (*order.results, *order.peaks):
        moments = filter(None, (result.taken, result.entered))
        if any(moment.tzinfo or moment.year not in YEARS for moment in moments):
            raise InputError(f"the result {result.exam[:60]!r} of an order needs a possible time, without a zone")
        if order.subject == ON_GAS and isinstance(result.value, str):
            raise InputError(f"the result {result.exam[:60]!r} of an order on gas must be a number")
    return order


def checked_release(release: Release) -> Release:
    """Return a release with plain values, or refuse one that does not say who released what, and why."""
    release = _with_plain_values(release, Release, "release")
    if not (release.who.strip() and release.why.strip() and release.orders):
        raise InputError("a release must say who made it, why, and of which orders")
    if release.date.year not in YEARS:
        raise InputError(f"a release cannot date from {release.date}")
    orders = tuple(map(checked_order, release.orders))
    return replace(release, orders=orders, entered=as_utc(release.entered, "entered"))


def _with_plain_values(record: Any, kind: type[Record], name: str) -> Record:
    require(record, kind, name)
    try:
        return unpack(kind, pack(record))
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{name}, {'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    except ValueError:
        raise InputError(f"{name}: holds a value that cannot be stored") from None


def release_identity(release: Release) -> tuple[object, ...]:
    """Return what is equal for two records of one release, even if a spreadsheet has rounded its time."""
    return release.date, release.who, release.why, release.orders


def release_title(release: Release) -> str:
    """Return what was released in a few words, such as "Do not energise (H1)"."""
    return "; ".join(dict.fromkeys(at_position(order.title or order.text, order.position) for order in release.orders))
