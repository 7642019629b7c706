"""Max-plus recurrences along short rows of 32-bit floats, for kernels.

A band is some fifty cells wide. On so few, numba spends more on making slices, on tests for overlap
and on the last odd cells than on the sums, so this is written in LLVM's vectors. Nothing checks
bounds.
"""

from functools import reduce
from itertools import starmap
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

_LANES = 8
_ROW = types.CPointer(types.float32)


@intrinsic
def row_at(_: Any, array: Any, index: Any) -> Any:
    """The cells of a contiguous array from an index on. It can be indexed in turn."""
    if array.dtype != types.float32 or array.layout != "C":
        return None

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        values = zip(cgutils.unpack_tuple(builder, arguments[1]), index, strict=True)
        places = [context.cast(builder, value, kind, types.intp) for value, kind in values]
        return cgutils.get_item_pointer(context, builder, array, view, places)

    return _ROW(array, index), emit


@intrinsic
def best_of(_: Any, count: Any, target: Any, ways: Any) -> Any:
    """target[k] = the greatest sum among the ways, for k < count. A way has rows and numbers.

    A row may be the target itself, but must not otherwise overlap it.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        count, target = arguments[:2]
        terms = [
            list(zip(cgutils.unpack_tuple(builder, way), kinds, strict=True))
            for way, kinds in zip(cgutils.unpack_tuple(builder, arguments[2]), ways, strict=True)
        ]

        def step(at: Any, lanes: int) -> None:
            vector, index = ir.VectorType(ir.FloatType(), lanes), ir.IntType(32)

            def cells(row: Any) -> Any:
                return builder.bitcast(builder.gep(row, [at]), vector.as_pointer())

            def loaded(value: Any, kind: Any) -> Any:
                if kind == _ROW:
                    return builder.load(cells(value), align=4)
                number = context.cast(builder, value, kind, types.float32)
                first = builder.insert_element(vector(None), number, index(0))
                return builder.shuffle_vector(first, first, ir.VectorType(index, lanes)(None))

            best, *others = (reduce(builder.fadd, starmap(loaded, way)) for way in terms)
            for total in others:
                best = builder.select(builder.fcmp_ordered(">", total, best), total, best)
            builder.store(best, cells(target), align=4)

        whole = builder.and_(count, count.type(-_LANES))
        for first, last, lanes in ((count.type(0), whole, _LANES), (whole, count, 1)):
            with cgutils.for_range_slice(builder, first, last, count.type(lanes)) as (at, _):
                step(at, lanes)
                body = builder.block
            body.terminator.set_metadata("llvm.loop", _left_alone(builder.module))

    return types.void(types.intp, _ROW, ways), emit


def _left_alone(module: Any) -> Any:
    """The mark of a loop that LLVM is neither to unroll nor to vectorise again."""
    unrolled = module.add_metadata(["llvm.loop.unroll.disable"])
    vectorised = module.add_metadata(["llvm.loop.isvectorized", ir.IntType(32)(1)])
    mark = ir.MDValue(module, [], name=str(len(module.metadata)))
    mark.operands = (mark, unrolled, vectorised)
    return mark
