"""The `shoal` command. It lies outside the package, to say in one line why that cannot be loaded."""

import os
import sys


def main() -> int:
    try:
        from shoal import _core
    except ImportError as error:
        print(f"shoal: {error}", file=sys.stderr)
        return 2
    return _core.main([os.fsencode(word) for word in sys.argv])
