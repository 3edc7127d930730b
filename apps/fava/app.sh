# shellcheck shell=bash
# Fava, the web interface of Beancount: Flask and Svelte, with CodeMirror editors.

install_app() {
  python_app fava==1.30.16 beancount==3.2.3
}

start_app() {
  cp "$APP_FOLDER/ledger.beancount" .
  exec "$APP_HOME/venv/bin/fava" --host 127.0.0.1 --port "$APP_PORT" ledger.beancount
}
