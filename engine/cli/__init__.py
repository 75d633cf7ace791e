"""The `alphacut` command. Each subcommand is a file of its own, registered in `commands`."""

from engine.cli.commands import main

__all__ = ["main"]
