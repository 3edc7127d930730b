# shellcheck shell=bash
# JupyterHub: Python, Tornado and Jinja with Bootstrap 5 and jQuery, and an admin page in React.

install_app() {
  python_app jupyterhub==5.3.0
  npm install --loglevel=error --no-audit --no-fund --prefix "$APP_HOME" configurable-http-proxy@5.0.1
}

start_app() {
  export PATH=$APP_HOME/node_modules/.bin:$PATH
  export PYTHONHASHSEED=0 # Users are created, and so listed, in the order of a set.
  exec "$APP_HOME/venv/bin/jupyterhub" --config "$APP_FOLDER/jupyterhub_config.py"
}
