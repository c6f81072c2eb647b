"""Python's values as a log's. numpy and pandas are recognised without being imported."""

import datetime
import decimal
import enum
import math
import numbers
import os
import sys
import uuid
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from ._errors import refusal

Scalar: TypeAlias = bool | int | float | str
Plain: TypeAlias = "None | Scalar | list[Plain] | dict[str, Plain]"
Record: TypeAlias = Mapping[str, object]


def _from_numpy(value: Any) -> object:
    if value.ndim != 0:
        return list(value)
    if value.dtype.kind == "m":
        return float(value / sys.modules["numpy"].timedelta64(1, "s"))
    if value.dtype.kind == "M":
        return None if str(value) == "NaT" else str(value.astype("datetime64[ns]"))
    # A 32-bit 0.1 must not become 0.10000000149.
    return float(str(value)) if value.dtype.kind == "f" else value.item()


def _simpler(value: object) -> object:
    """The value as one of a more basic type."""
    pandas, numpy = sys.modules.get("pandas"), sys.modules.get("numpy")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return None
    if numpy is not None and isinstance(value, (numpy.generic, numpy.ndarray)):
        return _from_numpy(value)
    if isinstance(value, enum.Enum):
        return value.value if isinstance(value.value, str) or isinstance(value, int) else value.name
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if isinstance(value, decimal.Decimal):
        return None if value.is_nan() else str(value)
    if isinstance(value, (str, uuid.UUID)):
        return str.__str__(str(value))
    if isinstance(value, (bytes, os.PathLike)):
        return os.fsencode(value).decode(errors="backslashreplace")
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    raise TypeError(f"a field cannot hold a value of type {type(value).__name__}")


def _plain(value: object) -> Plain:
    if type(value) is str:
        # Half a surrogate pair has no UTF-8.
        return value if value.isascii() else value.encode(errors="backslashreplace").decode()
    if value is None or type(value) is int or type(value) is bool:
        return value
    if type(value) is float:
        return None if math.isnan(value) else value
    if isinstance(value, Mapping):
        return _plain_fields(value)
    if isinstance(value, (list, tuple, set, frozenset)):
        return [_plain(element) for element in value]
    return _plain(_simpler(value))


def _plain_fields(record: Mapping[Any, object]) -> dict[str, Plain]:
    fields = ((str(_plain(key)), _plain(value)) for key, value in record.items())
    return {key: value for key, value in fields if value is not None}


def plain_record(record: object, file: str, line: int) -> dict[str, Plain]:
    """Holds only what JSON does. None, NaN and the like make a missing field."""
    if not isinstance(record, Mapping):
        cause = f"this record is of type {type(record).__name__}, and no dict"
        raise refusal(file, line, cause, "give paths, a data frame, or a dict for each record")
    try:
        return _plain_fields(record)
    except TypeError as error:
        raise refusal(file, line, str(error), "turn it into text, a number, a list or a dict") from None
    except RecursionError:
        raise refusal(file, line, "this record holds itself, or is nested too deeply", "flatten it") from None


def flattened(name: str, value: Plain) -> Iterator[tuple[str, Scalar]]:
    """As a monitor takes fields: nested names have dots, and a list gives its name several times."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from flattened(f"{name}.{key}" if name else key, member)
    elif isinstance(value, list):
        for element in value:
            yield from flattened(name, element)
    elif value is not None:
        yield name, str(value) if isinstance(value, int) and not -(2**63) <= value < 2**64 else value


def is_frame(log: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(log, pandas.DataFrame)


def frame_records(frame: Any, file: str) -> Iterator[Record]:
    """An index that has a name counts as a column."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if levels:
        frame = frame.reset_index(levels)
    names = [".".join(str(key) for key in name if key != "") if isinstance(name, tuple) else str(name) for name in frame]
    if len(set(names)) != len(names):
        raise refusal(file, 0, "two columns have the same name", "rename or drop one of them")
    # The arrays keep each value's own type, which rows would widen.
    for row in zip(*(frame.iloc[:, column].array for column in range(len(names)))):
        yield dict(zip(names, row))
