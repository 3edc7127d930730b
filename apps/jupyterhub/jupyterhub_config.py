import os
import socket

from jupyterhub.spawner import Spawner
from tornado import netutil, web
from tornado.httpserver import HTTPServer


class Placeholder(web.RequestHandler):
    def get(self):
        self.write('<h1>Placeholder server</h1><a href="/hub/home">Back to the hub</a>')


class PlaceholderSpawner(Spawner):
    """Serves one page from the hub's own process, in place of a single-user server."""

    http = None

    async def start(self):
        sockets = netutil.bind_sockets(0, "127.0.0.1")
        self.http = HTTPServer(web.Application([(".*", Placeholder)]))
        self.http.add_sockets(sockets)
        return sockets[0].getsockname()

    async def poll(self):
        return None if self.http else 0

    async def stop(self, now=False):
        if self.http:
            self.http.stop()
            self.http = None


with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
    hub_url, proxy_api_url = (f"http://127.0.0.1:{s.getsockname()[1]}" for s in (a, b))

c = get_config()  # noqa: F821 (JupyterHub defines it)
c.JupyterHub.bind_url = os.environ["APP_URL"]
c.JupyterHub.hub_bind_url = hub_url
c.ConfigurableHTTPProxy.api_url = proxy_api_url
# Without a default target, the proxy answers 404 until the hub has added its route.
proxy = ["configurable-http-proxy", "--default-target", hub_url]
# The proxy gets a session of its own, so it would outlive a hub that is killed.
c.ConfigurableHTTPProxy.command = ["setpriv", "--pdeathsig", "KILL", *proxy]

c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = os.environ["APP_PASSWORD"]
c.Authenticator.admin_users = {"admin", "grace"}
c.Authenticator.allowed_users = {"alan", "barbara", "dennis", "edsger", "linus", "margaret"}
c.JupyterHub.load_groups = {
    "physics": {"users": ["alan", "grace"]},
    "chemistry": {"users": ["barbara"]},
    "alumni": {"users": []},
}

c.JupyterHub.spawner_class = PlaceholderSpawner
c.JupyterHub.allow_named_servers = True
c.JupyterHub.default_url = "/hub/home"
