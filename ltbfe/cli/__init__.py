"""Private. The command line: arguments in, one call, text out.

Each command imports what it needs when it runs, so that a quick one starts quickly.
"""

import gc
import logging
import os
import sys

import typer

from ltbfe._errors import InputError, LtbfeError
from ltbfe._version import VERSION
from ltbfe.cli import _init, _outputs, _sections, _solve, _sweep, _verify
from ltbfe.cli._printing import prepare_streams

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for _command in (
    _init.init,
    _solve.solve,
    _sweep.sweep,
    _outputs.view,
    _outputs.report,
    _outputs.export,
    _verify.verify,
    _sections.sections,
):
    app.command()(_command)


@app.callback(invoke_without_command=True)
def _options(version: bool = typer.Option(False, "--version", help="Print the version.")) -> None:
    """Elastic lateral-torsional buckling moments of beams, by shell finite elements."""
    if version:
        print(f"ltbfe {VERSION}")
        raise typer.Exit


def main() -> None:
    """Exit status: 0 done, 2 bad input, 1 an analysis failed."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # saves starting threads that are never used
    gc.set_threshold(20_000)  # or the collector walks through the libraries again and again as they load
    prepare_streams()
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("Note: %(message)s"))
    logging.getLogger("ltbfe").addHandler(handler)
    try:
        app(prog_name="ltbfe")
    except LtbfeError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
