"""A proxy on loopback before the tests' PostgreSQL, which can freeze or cut connections without harm to others."""

import select
import socket
import threading
import uuid
from contextlib import contextmanager, suppress

from sqlalchemy import create_engine, make_url

from coilwatch.store.database.location import database_url
from tests.stores import postgres_schema


class Proxy:
    def __init__(self, url):
        self._server = make_url(url)
        self._listener = socket.create_server(("127.0.0.1", 0))
        port = self._listener.getsockname()[1]
        own = self._server.set(host="127.0.0.1", port=port).update_query_dict({"sslmode": "disable"})
        self.url = own.update_query_dict({"connect_timeout": "2"}).render_as_string(hide_password=False)
        self._links, self._frozen, self._is_open = [], set(), True
        self.is_frozen = False
        """While True, new connections are frozen too."""
        self.on_request = lambda data: None
        """May return "lose request" or "lose answer", which then cuts that connection."""
        threading.Thread(target=self._accept, daemon=True).start()

    def freeze_open_connections(self):
        self._frozen.update(self._links)

    def cut_open_connections(self):
        for client in self._links:
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def close(self):
        self._is_open = False
        self._listener.close()

    def _accept(self):
        with suppress(OSError, ValueError):
            while self._is_open:
                if select.select([self._listener], [], [], 0.05)[0]:
                    client = self._listener.accept()[0]
                    self._links.append(client)
                    threading.Thread(target=self._relay, args=(client,), daemon=True).start()

    def _relay(self, client):
        address, fate = (self._server.host, self._server.port or 5432), None
        with suppress(OSError), client, socket.create_connection(address) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while self._is_open:
                readable = select.select([client, server], [], [], 0.05)[0]
                if self.is_frozen or client in self._frozen:
                    threading.Event().wait(0.05)
                    continue
                for end in readable:
                    data = end.recv(65536)
                    if end is client:
                        fate = self.on_request(data)
                    if not data or fate == "lose request" or (fate == "lose answer" and end is server):
                        return
                    (server if end is client else client).sendall(data)


@contextmanager
def proxied_postgres():
    with postgres_schema() as url:
        proxy = Proxy(url)
        try:
            yield proxy
        finally:
            proxy.close()


@contextmanager
def postgres_database(encoding):
    """A database of the test's own, for an encoding that a schema cannot have."""
    with postgres_schema() as address:
        url, name = database_url(address).difference_update_query(["options"]), f"test_{uuid.uuid4().hex}"
        engine = create_engine(url, isolation_level="AUTOCOMMIT")
        with engine.connect() as connection:
            connection.exec_driver_sql(f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
            try:
                yield url.set(database=name).render_as_string(hide_password=False)
            finally:
                connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
        engine.dispose()
