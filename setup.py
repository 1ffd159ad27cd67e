"""What pyproject.toml cannot say: the optional kernel, and data folders that live outside the package."""

import sys

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

DATA = {"sbd.data.rules": "rules", "sbd.data.models": "models", "sbd.data.cases": "cases"}

# Without the parameter, GCC unrolls a loop over 16 lanes before it sees that it is one vector instruction.
flags = [] if sys.platform == "win32" else ["-O3", "-fno-wrapv", "--param=max-completely-peel-times=12"]
(kernel,) = cythonize(Extension("sbd.engine.kernel", ["sbd/engine/kernel.pyx"], extra_compile_args=flags))
kernel.optional = True  # without a compiler the package still installs, and runs the reference engine

setup(
    packages=[*find_packages(include=["sbd*"]), *DATA],
    package_dir=DATA,
    package_data={"": ["*.html", "*.css", "*.js", "*.pyi", "py.typed"], **{name: ["**/*"] for name in DATA}},
    include_package_data=False,
    ext_modules=[kernel],
)
