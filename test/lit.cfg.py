import os
import platform

import lit.formats

# lit supplies these two names.
config = globals()["config"]
params = globals()["lit_config"].params

config.name = "Hornbeam"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".ll", ".smt2", ".test"]
config.excludes = ["Unit", "Inputs"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = os.path.join(params["build"], "test")

config.environment["PATH"] = os.pathsep.join([
    os.path.join(params["build"], "bin"),
    os.path.join(config.test_source_root, "Inputs"),
    params["llvm"],
    os.environ["PATH"],
])

plugin = os.path.join(params["build"], "lib", "Hornbeam.so")
config.substitutions += [
    ("%plugin", plugin),
    # No verdict in a test should depend on the speed of the machine.
    ("%hornbeam", "hornbeam --timeout=300"),
]
if os.path.exists(plugin):
    config.available_features.add("plugin")
if platform.machine() == "x86_64":
    config.available_features.add("x86_64")
