"""`coilwatch serve`, and `coilwatch user` for who may use it."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import coilwatch
from coilwatch.cli.help import WholeSummaries
from coilwatch.cli.notice_options import (
    DEFAULT_DIGEST,
    Digest,
    NotifyUrls,
    WebhookText,
    WebhookUrl,
    WebhookWork,
    given_receivers,
)
from coilwatch.cli.options import DEFAULT_DATABASE, Database, LocalKnowledge
from coilwatch.cli.process import log_as_a_service, until_terminated
from coilwatch.cli.store_options import bare_store
from coilwatch.cli.terminal import print_table, say, warn
from coilwatch.errors import InputError

if TYPE_CHECKING:
    from coilwatch.store.accounts import Accounts

app = typer.Typer()
users = typer.Typer(help="Manage the web app's users and API tokens.", no_args_is_help=True, cls=WholeSummaries)
app.add_typer(users, name="user")


RoleName = Literal["viewer", "technician", "engineer"]
Name = Annotated[str, typer.Argument(metavar="NAME")]


@app.command()
def serve(
    host: Annotated[str, typer.Option("--host", help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option("--port", min=0, max=65535, help="0 takes any free port.")] = 8000,
    demo: Annotated[bool, typer.Option("--demo", help="Serve the simulated fleet, and keep nothing.")] = False,
    public_hosts: Annotated[
        list[str] | None,
        typer.Option("--public-host", metavar="NAME", help="A host name that users type to reach the server."),
    ] = None,
    sub_path: Annotated[
        str, typer.Option("--sub-path", metavar="PATH", help="Where a proxy shows the app, such as /coilwatch.")
    ] = "",
    webhook: WebhookUrl = None,
    text_only: WebhookText = False,
    work_items: WebhookWork = False,
    notify: NotifyUrls = None,
    digest: Digest = DEFAULT_DIGEST,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Run the web app and the JSON API."""
    import socket
    import tempfile

    from coilwatch.web.app import create_app
    from coilwatch.web.server import run_server

    # The simulated fleet must raise no alarm at the site's real receivers.
    receivers = {} if demo else given_receivers(webhook, notify, digest, text_only=text_only, work_items=work_items)
    with until_terminated(), ExitStack() as stack:
        if demo:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
            db, local = str(folder / "demo.db"), local or folder
            _fill_demo(db, local)
        store = stack.enter_context(bare_store(db, create=True))
        web = create_app(
            store, local, host=host, public_hosts=public_hosts or (), receivers=receivers, sub_path=sub_path
        )
        web.state.coilwatch.is_demo = demo
        stack.callback(web.state.coilwatch.stop)
        try:
            listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except OSError as error:
            raise InputError(f"cannot listen on {host} port {port}: {error.strerror or error}") from error
        stack.enter_context(listener)
        name = f"[{host}]" if ":" in host else host
        path = f"{sub_path.strip('/')}/".lstrip("/")
        warn(f"Serving at http://{name}:{listener.getsockname()[1]}/{path} (Ctrl+C stops it)")
        log_as_a_service()
        run_server(web, listener)


def _fill_demo(location: str, local: Path) -> None:
    from coilwatch.services.demo import fill_demo

    with bare_store(location, create=True) as store:
        fill_demo(store, coilwatch.load_knowledge(local))


@contextmanager
def _accounts(location: str, create: bool = False) -> Iterator["Accounts"]:
    from coilwatch.store.accounts import Accounts

    with bare_store(location, create=create) as store:
        yield Accounts(store.database)


def _new_password() -> str:
    """Never an argument, which would stay in the shell's history."""
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")


@users.command()
def add(
    name: Name, role: Annotated[RoleName, typer.Option("--role")] = "viewer", db: Database = DEFAULT_DATABASE
) -> None:
    """Add a user. The password is asked for, or read from standard input."""
    password = _new_password()
    with _accounts(db, create=True) as accounts:
        accounts.add_user(name, password, role)
    say(f"Added {name} as {role}. The web app now asks everyone to sign in.")


@users.command("list")
def list_users(db: Database = DEFAULT_DATABASE) -> None:
    """List the users and the API tokens."""
    with _accounts(db) as accounts:
        print_table(
            ["User", "Role", ""], [(name, role, "disabled" if off else "") for name, role, off in accounts.users()]
        )
        if tokens := accounts.tokens():
            rows = [(number, name, label, "revoked" if revoked else "") for number, name, label, revoked in tokens]
            say()
            print_table(["Token", "User", "Label", ""], rows)


@users.command()
def password(name: Name, db: Database = DEFAULT_DATABASE) -> None:
    """Set a user's password, and end their sessions."""
    with _accounts(db) as accounts:
        accounts.change_user(name, password=_new_password())


@users.command()
def role(name: Name, role: RoleName, db: Database = DEFAULT_DATABASE) -> None:
    """Change a user's role."""
    with _accounts(db) as accounts:
        accounts.change_user(name, role=role)


@users.command()
def disable(name: Name, undo: Annotated[bool, typer.Option("--undo")] = False, db: Database = DEFAULT_DATABASE) -> None:
    """Shut a user out, with their sessions and tokens."""
    with _accounts(db) as accounts:
        accounts.change_user(name, disabled=not undo)


@users.command()
def token(
    name: Name,
    label: Annotated[str, typer.Option("--label", help="What it is for.")] = "",
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Print a new API token with this user's role. It cannot be shown again."""
    with _accounts(db) as accounts:
        say(accounts.create_token(name, label))


@users.command()
def revoke(
    number: Annotated[int, typer.Argument(min=1, max=2**31 - 1, help="From `user list`.")],
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Revoke an API token."""
    with _accounts(db) as accounts:
        accounts.revoke_token(number)
