"""Says what to install when the compiled module cannot be loaded."""

import re
import shutil
import subprocess
from pathlib import Path


def explain(error: ImportError) -> str:
    """One line that names each missing library, where the loader names only the first."""
    missing = re.findall(r"(lib\S+): cannot open shared object file", str(error))
    if not missing:
        return str(error)
    if error.path and shutil.which("ldd"):
        listing = subprocess.run(["ldd", error.path], capture_output=True, text=True, check=False)
        missing += re.findall(r"(lib\S+) => not found", listing.stdout)
    missing = sorted(set(missing))

    lines = Path(__file__).with_name("libraries.txt").read_text().splitlines()
    packages = {f"lib{words[0]}": words[-1] for words in map(str.split, lines)}
    wanted = [packages.get(stem, f"{stem}-dev") for stem in (n.split(".so")[0] for n in missing)]
    return f"this build needs {', '.join(missing)}. On Debian: sudo apt install {' '.join(wanted)}"
