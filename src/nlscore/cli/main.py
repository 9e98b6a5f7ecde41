"""The entry point: finds the subcommand, and turns errors, warnings and signals into plain lines."""

import errno
import os
import signal
import stat
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

import click

from nlscore._support.engine import describe_engine
from nlscore._support.version import VERSION
from nlscore.cli import catalog, output, recording, reports, text
from nlscore.errors import NlsError, unknown_name

# Each subcommand is a module that defines `command`, in a package that lists it.
COMMANDS = {
    name: f"{package.__name__}.{name}"
    for package in (text, reports, catalog, recording)
    for name in package.COMMANDS
}

EXIT_ERROR = 2
EXIT_INTERRUPTED = 130
EXIT_PIPE_CLOSED = 141


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise unknown_name("command", cmd_name, COMMANDS, "`nlscore --help` lists them all")
        command: click.Command = import_module(COMMANDS[cmd_name]).command
        return command


def _show_version(context: click.Context, _option: click.Parameter, asked: bool) -> None:
    if asked:
        click.echo(f"nlscore {VERSION}, engine: {describe_engine()}")
        context.exit()


@click.group(
    cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the engine, and exit.",
)
def nlscore() -> None:
    """Sort, compare, upper-case and convert text as a chosen Windows release does.

    \b
    Examples:
      nlscore sort --windows xp --locale de-DE names.txt
      nlscore explain co-op coop
      nlscore compare --windows all Ștefan tefan
      nlscore diff --windows xp,10 names.txt
      nlscore convert --from 932 --to utf-8 legacy.txt

    Exit status: 0 fine, 1 differences or collisions found, 2 error.
    """


def _arguments() -> list[str]:
    """`--exact` is a flag, so that a file may follow it, and click would refuse it a value."""
    given = sys.argv[1:]
    end = given.index("--") if "--" in given else len(given)
    return ["--exact-values" if word == "--exact=values" else word for word in given[:end]] + given[end:]


def _run() -> int:
    try:
        try:
            with nlscore.make_context("nlscore", _arguments()) as context:
                nlscore.invoke(context)
        finally:
            sys.stdout.flush()
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return EXIT_ERROR
    except click.ClickException as error:
        usage = error.ctx if isinstance(error, click.UsageError) else None
        advice = f" See `{usage.command_path} --help`." if usage else ""
        output.error(" ".join(error.format_message().split()) + advice)
        return EXIT_ERROR
    except (KeyboardInterrupt, click.Abort):
        return EXIT_INTERRUPTED
    except BrokenPipeError:
        return EXIT_PIPE_CLOSED
    except NlsError as error:
        output.error(str(error))
        return EXIT_ERROR
    except OSError as error:
        if _is_closed_pipe(error):
            return EXIT_PIPE_CLOSED
        # Errors in named files are NlsErrors by now, so one without a name comes from a standard stream.
        output.error(f"{error.filename or 'standard input or output'}: {error.strerror or error}")
        return EXIT_ERROR
    except MemoryError:
        output.error("out of memory")
        return EXIT_ERROR
    return 0


def _is_closed_pipe(error: OSError) -> bool:
    """Windows' C library reports one as an invalid argument."""
    if os.name != "nt" or error.errno != errno.EINVAL or error.filename:
        return False
    with suppress(OSError):
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return False


def _unwind_on_signals() -> None:
    """Unwinding, unlike dying on the spot, removes drafts and temporary runs."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    # One that is ignored, as under nohup, stays so.
    heeded = [number for number in known if signal.getsignal(number) != signal.SIG_IGN]

    def unwind(number: int, _frame: object) -> NoReturn:
        # A closing terminal and its shell each send SIGHUP, and the second must not cut the cleaning short.
        for other in heeded:
            signal.signal(other, lambda *_: None)
        sys.exit(128 + number)

    for number in heeded:
        signal.signal(number, unwind)


def _show_warnings() -> None:
    """They are part of the command's answer, so PYTHONWARNINGS and -W have no say in them."""
    warnings.resetwarnings()
    for for_programmers in (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning):
        warnings.simplefilter("ignore", for_programmers)
    warnings.showwarning = lambda message, *_, **__: output.warn(str(message))


def main() -> NoReturn:
    if sys.stdout is None:
        output.error("standard output is closed")
        sys.exit(EXIT_ERROR)
    output.use_utf8()
    _show_warnings()
    _unwind_on_signals()
    status = _run()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Python would try again at exit, complain, and change the status.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)
