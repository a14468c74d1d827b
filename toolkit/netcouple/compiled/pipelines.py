"""Numba's compiler, with this package's shortcuts. Each is a `pipeline_class`."""

from typing import Any

from numba.core.compiler import Compiler, DefaultPassBuilder
from numba.core.typed_passes import IRLegalization
from numba.core.untyped_passes import IRProcessing

from netcouple.compiled.allocation import AllocateInPlace
from netcouple.compiled.link_only import LinkOnly
from netcouple.compiled.optimise_once import OptimisedOnce
from netcouple.compiled.reference_counts import SkipReferenceCounts


class KernelCompiler(Compiler):
    """For functions that Python calls."""

    library_class: Any = OptimisedOnce

    def define_pipelines(self) -> list[Any]:
        passes = DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(AllocateInPlace, IRProcessing)
        passes.add_pass_after(SkipReferenceCounts, IRLegalization)
        passes.finalize()
        return [passes]

    def compile_extra(self, function: Any) -> Any:
        library = self.library_class(self.state.targetctx.codegen(), function.__qualname__)
        library.enable_object_caching()
        self.state.library = library
        return super().compile_extra(function)


class SubroutineCompiler(KernelCompiler):
    """For functions that only kernels call."""

    library_class = LinkOnly
