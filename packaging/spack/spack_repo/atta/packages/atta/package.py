from pathlib import Path

from spack.package import conflicts, depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage
from spack_repo.builtin.build_systems.cuda import CudaPackage


class Atta(CMakePackage, CudaPackage):
    """An ant-colony solver for supply-chain planning on HPC clusters."""

    # The checkout that holds this recipe.
    git = Path(__file__).resolve().parents[6].as_uri()

    version("main", branch="main")

    variant("workbooks", default=True, description="Read and write .xlsx")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.22:", type="build")
    depends_on("mpi")
    depends_on("hdf5@1.10: ~mpi")
    depends_on("boost@1.74: +serialization")
    depends_on("highs@1.10:")
    depends_on("fmt@9:")
    depends_on("highway@1:")
    depends_on("cli11@2.1:")
    depends_on("nlohmann-json@3.11:")
    depends_on("tomlplusplus@3.3:")
    depends_on("icu4c@60:")
    depends_on("libzip", when="+workbooks")
    depends_on("expat", when="+workbooks")
    depends_on("libxlsxwriter", when="+workbooks")
    depends_on("cuda@12:", when="+cuda")

    conflicts("%gcc@:11", msg="atta needs the C++20 of GCC 12 or later")

    def cmake_args(self) -> list[str]:
        arguments = [
            self.define_from_variant("ATTA_CUDA", "cuda"),
            self.define_from_variant("ATTA_WORKBOOKS", "workbooks"),
        ]
        if self.spec.satisfies("+cuda") and not self.spec.satisfies("cuda_arch=none"):
            arguments.append(
                self.define("CMAKE_CUDA_ARCHITECTURES", self.spec.variants["cuda_arch"].value)
            )
        return arguments
