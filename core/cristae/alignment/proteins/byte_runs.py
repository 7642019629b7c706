"""The first pass of `diagonals`, for its kernel."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from cristae.alignment.proteins.diagonals import FLOOR, LANES


@intrinsic
def run_lanes(_: Any, table: Any, rows: Any, first: Any, last: Any, shift: Any, out: Any) -> Any:
    """The peaks of LANES runs, whose scores at step i begin at table[rows[i] + shift].

    It is written in LLVM's vectors, for numba would keep the runs in memory and not vectorise them.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        table, rows, out = (
            context.make_array(signature.args[at])(context, builder, arguments[at]).data
            for at in (0, 1, 5)
        )
        first, last, shift = arguments[2:5]
        vector = ir.VectorType(ir.IntType(8), LANES)
        add, larger = (
            cgutils.get_or_insert_function(
                builder.module, ir.FunctionType(vector, [vector] * 2), f"llvm.{name}.v{LANES}i8"
            )
            for name in ("sadd.sat", "smax")
        )
        run, peak = (cgutils.alloca_once_value(builder, vector([FLOOR] * LANES)) for _ in "rp")
        with cgutils.for_range(builder, last, start=first) as loop:
            offset = builder.add(builder.load(builder.gep(rows, [loop.index])), shift)
            scores = builder.bitcast(builder.gep(table, [offset]), vector.as_pointer())
            total = builder.call(add, [builder.load(run), builder.load(scores, align=1)])
            builder.store(total, run)
            builder.store(builder.call(larger, [builder.load(peak), total]), peak)
        builder.store(builder.load(peak), builder.bitcast(out, vector.as_pointer()), align=1)

    return types.void(table, rows, types.intp, types.intp, types.intp, out), emit
