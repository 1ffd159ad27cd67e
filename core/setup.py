"""The core distribution is built from the sources one folder up."""

import runpy
import shutil

shutil.copy("../LICENSE", "LICENSE")  # a wheel can take its licence only from this folder
runpy.run_path("../setup.py")
