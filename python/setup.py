"""Builds libkerf with CMake, and puts it into the wheel.

KERF_BUILD_DIR may name a CMake build of this checkout, whose objects are then reused.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent.parent
LIBRARIES = ["libkerf.so", "libkerf.dylib", "kerf.dll"]


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        folder = Path(os.environ.get("KERF_BUILD_DIR", ROOT / "out" / "python"))
        if not (folder / "CMakeCache.txt").exists():
            subprocess.run(["cmake", "-S", ROOT, "-B", folder], check=True)
        build = ["--config", "Release", "--target", "kerf", "--parallel", str(os.cpu_count() or 1)]
        subprocess.run(["cmake", "--build", str(folder), *build], check=True)
        paths = (place / name for place in (folder, folder / "Release") for name in LIBRARIES)
        library = next(path for path in paths if path.exists())
        shutil.copyfile(library, Path(self.build_lib) / "kerf" / f"libkerf{library.suffix}")


class WheelForAnyPython(bdist_wheel):
    """The library is loaded with ctypes, so the wheel depends on the platform alone."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    version=json.loads((ROOT / "package.json").read_text())["version"],
    distclass=BinaryDistribution,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython},
)
