"""Records of arrays and numbers that compiled code receives as one pointer.

A named tuple of twenty arrays is copied, some 150 words, at every call between kernels, and
Numba's `StructRef` counts references at each use. A `Struct` does neither, because its Python
object owns the arrays and outlives every call.
"""

from functools import cache
from typing import Annotated, Any, ClassVar, NamedTuple, Self, get_args, get_origin

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core.typing.templates import AttributeTemplate
from numba.np.arrayobj import populate_array

WORD = ir.IntType(64)
SCALARS = {int: types.int64, float: types.float64, bool: types.int64}


@cache
def rows(dtype: Any, dimensions: int = 1) -> Any:
    """Marks a field as a contiguous array, as in `Annotated[Array, rows(np.float64)]`."""
    return types.Array(numba.from_dtype(np.dtype(dtype)), dimensions, "C")


def compiled_type(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        return get_args(annotation)[1]
    return SCALARS.get(annotation) or annotation._numba_type_


def _array_type(array: np.ndarray[Any, Any]) -> Any:
    """As `numba.typeof`, which takes milliseconds over the records of one state."""
    if array.flags.c_contiguous and array.flags.writeable:
        return rows(array.dtype, array.ndim)
    return numba.typeof(array)


class _Field(NamedTuple):
    """A descriptor over a struct's words: a number, or an address followed by a shape."""

    name: str
    type: Any
    offset: int

    def __get__(self, struct: "Struct", owner: object) -> Any:
        if self.type == types.float64:
            return float(struct.words.view(np.float64)[self.offset])
        if self.type == types.int64:
            return int(struct.words[self.offset])
        return struct.owned[self.name]

    def __set__(self, struct: "Struct", value: Any) -> None:
        if self.type == types.float64:
            struct.words.view(np.float64)[self.offset] = value
        elif self.type == types.int64:
            struct.words[self.offset] = value
        else:
            is_array = isinstance(value, np.ndarray)
            found = _array_type(value) if is_array else numba.typeof(value)
            if found != self.type:
                raise TypeError(f"{self.name} must be {self.type}, not {found}")
            struct.owned[self.name] = value
            words = [value.ctypes.data, *value.shape] if is_array else [value.address]
            struct.words[self.offset : self.offset + len(words)] = words


class Struct:
    """Subclasses annotate their fields as int, float, bool, another struct, or `rows`.

    Numbers start at their default or zero, and kernels may assign them. Arrays and structs must
    be set, from Python, before a kernel reads them.
    """

    read_only: ClassVar[bool] = False
    """Whether kernels never assign its numbers."""
    fields: ClassVar[dict[str, _Field]]
    defaults: ClassVar[dict[str, Any]]
    size: ClassVar[int]
    _numba_type_: ClassVar[Any]

    def __init_subclass__(cls) -> None:
        cls.fields, cls.size = {}, 0
        cls.defaults = {name: vars(cls)[name] for name in cls.__annotations__ if name in vars(cls)}
        for name, annotation in cls.__annotations__.items():
            field = cls.fields[name] = _Field(name, compiled_type(annotation), cls.size)
            cls.size += 1 + getattr(field.type, "ndim", 0)
            setattr(cls, name, field)
        cls._numba_type_ = _StructType(cls)

    def __init__(self, **values: Any) -> None:
        self.words = np.zeros(self.size, np.int64)
        self.address = self.words.ctypes.data
        self.owned: dict[str, Any] = {}
        for name, value in (self.defaults | values).items():
            self.fields[name].__set__(self, value)

    def replaced(self, **values: Any) -> Self:
        """A copy that shares its other arrays."""
        return type(self)(**{name: getattr(self, name) for name in self.fields} | values)


class _StructType(types.Type):
    def __init__(self, cls: type[Struct]) -> None:
        self.cls = cls
        super().__init__(cls.__name__)


@extending.register_model(_StructType)
class _StructModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, struct_type: _StructType) -> None:
        super().__init__(manager, struct_type, WORD.as_pointer())


@extending.unbox(_StructType)
def _unbox(struct_type: _StructType, struct: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(struct, "address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), WORD.as_pointer())
    c.pyapi.decref(address)
    return extending.NativeValue(pointer)


@extending.infer_getattr
class _StructAttributes(AttributeTemplate):
    key = _StructType

    def generic_resolve(self, struct_type: _StructType, name: str) -> Any:
        field = struct_type.cls.fields.get(name)
        return field and field.type


def _word_at(builder: Any, struct: Any, offset: int, holding: Any) -> Any:
    return builder.bitcast(builder.gep(struct, [WORD(offset)]), holding.as_pointer())


@extending.lower_getattr_generic(_StructType)
def _read(context: Any, builder: Any, struct_type: _StructType, struct: Any, name: str) -> Any:
    field = struct_type.cls.fields[name]

    def constant(offset: int, holding: Any) -> Any:
        # No kernel changes it, so LLVM may hoist the load out of loops.
        value = builder.load(_word_at(builder, struct, field.offset + offset, holding))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if isinstance(field.type, _StructType):
        return constant(0, WORD.as_pointer())
    if not isinstance(field.type, types.Array):
        holding = context.get_value_type(field.type)
        if struct_type.cls.read_only:
            return constant(0, holding)
        return builder.load(_word_at(builder, struct, field.offset, holding))
    item = context.get_data_type(field.type.dtype)
    itemsize = WORD(context.get_abi_sizeof(item))
    shape = [constant(1 + axis, WORD) for axis in range(field.type.ndim)]
    strides = [builder.mul(itemsize, width) for width in shape[1:]] + [itemsize]
    array = context.make_array(field.type)(context, builder)
    populate_array(array, constant(0, item.as_pointer()), shape, strides, itemsize, meminfo=None)
    return array._getvalue()


@extending.lower_setattr_generic(_StructType)
def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    field = signature.args[0].cls.fields[name]
    value = context.cast(builder, arguments[1], signature.args[1], field.type)
    builder.store(value, _word_at(builder, arguments[0], field.offset, value.type))
