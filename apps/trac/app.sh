# shellcheck shell=bash
# Trac, a wiki and issue tracker: Python, Jinja2 pages with jQuery, and SQLite.

install_app() {
  # Trac has no sign-in form of its own, so the account manager plugin adds one.
  python_app Trac==1.6 TracAccountManager==0.6.0 Jinja2==3.1.6 passlib==1.7.4 setuptools==75.8.0
}

start_app() {
  "$APP_HOME/venv/bin/python" - << 'PYTHON'
import os
from passlib.hash import apr_md5_crypt
from trac.env import Environment
from trac.perm import PermissionSystem
from trac.ticket.model import Ticket
from trac.wiki.model import WikiPage

with open("passwords", "w") as file:
    file.write(f"admin:{apr_md5_crypt.hash(os.environ['APP_PASSWORD'])}\n")

env = Environment(os.path.abspath("project"), create=True, options=[
    ("project", "name", "Lighthouse"),
    ("header_logo", "src", ""),
    ("notification", "smtp_enabled", "false"),
    ("components", "trac.web.auth.LoginModule", "disabled"),
    ("components", "acct_mgr.api.*", "enabled"),
    ("components", "acct_mgr.htfile.HtPasswdStore", "enabled"),
    ("components", "acct_mgr.web_ui.LoginModule", "enabled"),
    ("components", "tracopt.ticket.deleter.*", "enabled"),
    ("account-manager", "password_store", "HtPasswdStore"),
    ("account-manager", "htpasswd_file", os.path.abspath("passwords")),
])
PermissionSystem(env).grant_permission("admin", "TRAC_ADMIN")

for name, text in [
    ("WikiStart", "= Welcome to Lighthouse\nRead the KeeperGuide first."),
    ("KeeperGuide", "= Daily duties\n * Trim the wick\n * Wind the clock"),
    ("OldNotes", "= Old notes\nThese are out of date."),
]:
    page = WikiPage(env, name)
    page.text = text
    page.save("admin", "")

for summary, kind, priority, owner, milestone in [
    ("Lamp flickers at night", "defect", "critical", "ada", "milestone1"),
    ("Paint the railing", "task", "minor", "grace", "milestone1"),
    ("Foghorn is too quiet", "defect", "major", "linus", "milestone1"),
    ("Add a solar panel", "enhancement", "trivial", "grace", "milestone2"),
    ("Order spare lamp bulbs", "task", "blocker", "ada", "milestone2"),
    ("Door hinge squeaks", "defect", "minor", "linus", "milestone3"),
]:
    ticket = Ticket(env)
    ticket.populate(dict(summary=summary, type=kind, priority=priority, owner=owner, milestone=milestone,
                         reporter="admin", status="new", component="component1", description="Seen on the morning round."))
    ticket.insert()
PYTHON
  exec "$APP_HOME/venv/bin/tracd" --single-env --hostname 127.0.0.1 --port "$APP_PORT" project
}
