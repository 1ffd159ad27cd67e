"""What pyproject.toml cannot say: the optional kernel, and data folders that live outside the package.

core/setup.py runs this file too, from its own folder.
"""

import os
import runpy
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

ROOT = Path(os.path.relpath(Path(__file__).parent))
DATA = {"sbd.data.rules": "rules", "sbd.data.models": "models", "sbd.data.cases.test": "cases/test"}

# Without the parameter, GCC unrolls a loop over 16 lanes before it sees that it is one vector instruction.
flags = [] if sys.platform == "win32" else ["-O3", "-fno-wrapv", "--param=max-completely-peel-times=12"]
sources = [(ROOT / "sbd/engine/kernel.pyx").as_posix()]
(kernel,) = cythonize(Extension("sbd.engine.kernel", sources, extra_compile_args=flags))
kernel.optional = True  # without a compiler the package still installs, and runs the reference engine

setup(
    version=runpy.run_path(str(ROOT / "sbd/version.py"))["VERSION"],
    packages=[*find_packages(str(ROOT), include=["sbd*"]), *DATA],
    package_dir={name: (ROOT / folder).as_posix() for name, folder in {"sbd": "sbd", **DATA}.items()},
    package_data={"": ["*.html", "*.css", "*.js", "*.pyi", "py.typed"], **{name: ["**/*"] for name in DATA}},
    include_package_data=False,
    ext_modules=[kernel],
)
