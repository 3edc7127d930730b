# shellcheck shell=bash
# Django's admin site, with users, groups, sites, flat pages and redirects: Python, server-rendered pages, SQLite.

install_app() {
  python_app Django==5.2.7
}

start_app() {
  cat > settings.py << 'PY'
import secrets

SECRET_KEY = secrets.token_hex(32)
ALLOWED_HOSTS = ["127.0.0.1"]
ROOT_URLCONF = "urls"
SITE_ID = 1
STATIC_URL = "/static/"
TIME_ZONE = "UTC"
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "db.sqlite3"}}
EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # The default one is slow by design.
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
INSTALLED_APPS = [
    f"django.contrib.{name}"
    for name in "admin auth contenttypes sessions messages staticfiles sites flatpages redirects".split()
]
MIDDLEWARE = [
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
]
TEMPLATES = [{
    "BACKEND": "django.template.backends.django.DjangoTemplates",
    "APP_DIRS": True,
    "OPTIONS": {"context_processors": [
        "django.template.context_processors.request",
        "django.contrib.auth.context_processors.auth",
        "django.contrib.messages.context_processors.messages",
    ]},
}]
PY
  cat > urls.py << 'PY'
from django.contrib import admin
from django.urls import path
from django.views.generic import RedirectView

urlpatterns = [path("", RedirectView.as_view(url="/admin/")), path("admin/", admin.site.urls)]
PY
  export PYTHONPATH=$APP_DATA DJANGO_SETTINGS_MODULE=settings
  "$APP_HOME/venv/bin/python" - << 'PY'
import os

import django
from django.core.management import call_command

django.setup()
call_command("migrate", verbosity=0)

from django.contrib.auth.models import Group, Permission, User
from django.contrib.flatpages.models import FlatPage
from django.contrib.redirects.models import Redirect
from django.contrib.sites.models import Site

password = os.environ["APP_PASSWORD"]
groups = {name: Group.objects.create(name=name) for name in ("Editors", "Moderators", "Support")}
groups["Editors"].permissions.set(Permission.objects.filter(codename__endswith="_flatpage"))
User.objects.create_superuser("admin", "admin@example.com", password)
for first, last, staff, group in [
    ("Ada", "Lovelace", True, "Editors"),
    ("Alan", "Turing", False, "Support"),
    ("Grace", "Hopper", True, "Moderators"),
    ("Linus", "Pauling", False, "Support"),
    ("Marie", "Curie", False, "Editors"),
]:
    name = first.lower()
    user = User.objects.create_user(name, f"{name}@example.com", password, first_name=first, last_name=last, is_staff=staff)
    user.groups.add(groups[group])

Site.objects.filter(pk=1).update(name="Main site")
Site.objects.create(domain="blog.example.org", name="Blog")
Site.objects.create(domain="shop.example.net", name="Shop")
for url, title in [("/about/", "About us"), ("/contact/", "Contact"), ("/privacy/", "Privacy policy"), ("/terms/", "Terms of use")]:
    FlatPage.objects.create(url=url, title=title, content=f"{title} goes here.").sites.add(1)
for old, new in [("/company/", "/about/"), ("/legal/", "/terms/"), ("/promo-spring/", "/sale/"), ("/promo-winter/", "/sale/"), ("/write/", "/contact/")]:
    Redirect.objects.create(site_id=1, old_path=old, new_path=new)
PY
  # --insecure only serves the static files while DEBUG is off.
  exec "$APP_HOME/venv/bin/python" -m django runserver --noreload --insecure "127.0.0.1:$APP_PORT"
}
