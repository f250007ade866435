from spack.package import depends_on, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Libxlsxwriter(CMakePackage):
    """A C library that writes Excel workbooks, for which Spack has no recipe of its own."""

    homepage = "https://libxlsxwriter.github.io"
    git = "https://github.com/jmcnamara/libxlsxwriter.git"

    version("1.2.3", tag="v1.2.3", commit="051a01a2c31eb55fa467964a2c2328cfb8bcbde8")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.16:", type="build")
    depends_on("zlib-api")

    def cmake_args(self) -> list[str]:
        return [self.define("BUILD_SHARED_LIBS", True)]
