"""Run code in a new process."""

import os
import subprocess
import sys


def run_python(code, *arguments):
    """Run the code in a new process, with Sage's names."""
    environment = dict(os.environ, PYTHONPATH=os.pathsep.join(map(str, sys.path)))
    command = [sys.executable, "-c", f"import sys\nfrom sage_names import *\n{code}"]
    subprocess.run([*command, *map(str, arguments)], env=environment, check=True, timeout=120)
