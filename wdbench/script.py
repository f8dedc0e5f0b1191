"""What the scripts share: argument types and the way they end."""

import argparse
import math
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

from wdbench import BenchmarkError


def natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def positive(text: str) -> int:
    if natural(text) == 0:
        raise argparse.ArgumentTypeError("expected 1 or more")
    return int(text)


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"expected a time above 0, not {text!r}")
    return float(text)


def run(main: Callable[[], int]) -> NoReturn:
    """Exits with the status of `main`. SIGTERM unwinds it as Ctrl-C does, so servers stop too."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status = main()
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 128 + signal.SIGPIPE
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
    except ModuleNotFoundError as error:
        sys.exit(f"error: {error}; install it with: scripts/install-packages benchmark")
    sys.exit(status)
