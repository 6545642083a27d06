import os
import platform
import shutil

import lit.formats

# lit supplies these two names.
config = globals()["config"]
params = globals()["lit_config"].params

config.name = "Hornbeam"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".ll", ".py", ".smt2", ".test"]
config.excludes = ["Campaign", "Fuzz", "Inputs", "Unit", "lit.cfg.py"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = os.path.join(params["build"], "test")

config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
config.environment["PATH"] = os.pathsep.join([
    os.path.join(params["build"], "bin"),
    os.path.join(params["build"], "test"),
    os.path.join(config.test_source_root, "Inputs"),
    os.path.join(config.test_source_root, "Campaign"),
    params["llvm"],
    os.environ["PATH"],
    "/usr/sbin",
])

plugin = os.path.join(params["build"], "lib", "Hornbeam.so")
config.substitutions += [
    ("%plugin", plugin),
    ("%build", params["build"]),
    # No verdict in a test should depend on the speed of the machine.
    ("%hornbeam", "hornbeam --timeout=300"),
]
with open(os.path.join(params["build"], "CMakeCache.txt")) as file:
    settings = file.read()
for feature, is_there in {
        "plugin": os.path.exists(plugin),
        "x86_64": platform.machine() == "x86_64",
        "sanitizers": "-fsanitize=" in settings,
        "chromium": shutil.which("chromium"),
        "slurm": shutil.which("slurmd", path=config.environment["PATH"]),
}.items():
    if is_there:
        config.available_features.add(feature)
