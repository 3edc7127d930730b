# shellcheck shell=bash
# Gitea, a Git forge: Go templates with Vue and Fomantic UI, on SQLite.

install_app() {
  conda_app gitea=1.25.5
}

# gitea_api METHOD PATH JSON: calls the seeding server as the administrator.
gitea_api() {
  curl --silent --show-error --fail --noproxy '*' --unix-socket seed.sock --output /dev/null --request "$1" \
    --user "ada:$APP_PASSWORD" --header 'Content-Type: application/json' --data "$3" "http://localhost/api/v1/$2"
}

gitea_seed() {
  local name repo=repos/ada/garden
  for name in grace linus margaret; do
    gitea_api POST admin/users "{\"username\":\"$name\",\"email\":\"$name@example.com\",\"password\":\"$APP_PASSWORD\",\"must_change_password\":false}"
  done
  gitea_api POST user/repos '{"name":"recipes","description":"Soups and breads","private":true}'
  gitea_api POST user/repos '{"name":"telescope","description":"Notes on the night sky"}'
  gitea_api POST user/repos '{"name":"garden","description":"Plans for the allotment","auto_init":true,"readme":"Default"}'
  gitea_api POST $repo/contents/seeds.txt '{"message":"List the seeds","content":"QmVhbnMK"}'
  gitea_api POST $repo/contents/pond.txt '{"message":"Plan a pond","content":"RnJvZ3MK","new_branch":"pond"}'
  gitea_api POST $repo/labels '{"name":"bug","color":"#ee0701","description":"Something is broken"}'
  gitea_api POST $repo/labels '{"name":"idea","color":"#84b6eb","description":"Worth a try"}'
  gitea_api POST $repo/labels '{"name":"stale","color":"#cccccc","description":"Nobody cares any more"}'
  gitea_api POST $repo/milestones '{"title":"Spring"}'
  gitea_api POST $repo/issues '{"title":"Hose is leaking","body":"It drips at the tap.","labels":[1],"milestone":1}'
  gitea_api POST $repo/issues '{"title":"Plant tulips","labels":[2]}'
  gitea_api POST $repo/issues '{"title":"Gate squeaks","labels":[1]}'
  gitea_api POST $repo/issues '{"title":"Paint the shed"}'
  gitea_api POST $repo/issues '{"title":"Buy compost","closed":true}'
  gitea_api POST $repo/pulls '{"title":"Dig a pond","head":"pond","base":"main"}'
}

start_app() {
  need curl curl
  export PATH=$APP_HOME/conda/bin:$PATH GITEA_WORK_DIR=$APP_DATA GITEA_I_AM_BEING_UNSAFE_RUNNING_AS_ROOT=true
  cat > app.ini << INI
RUN_USER = $(id -un)
[server]
PROTOCOL = http+unix
HTTP_ADDR = $APP_DATA/seed.sock
HTTP_PORT = $APP_PORT
ROOT_URL = $APP_URL/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
PASSWORD_HASH_ALGO = pbkdf2_v1
DISABLE_WEBHOOKS = true
[repository]
DISABLE_MIGRATIONS = true
[indexer]
ISSUE_INDEXER_TYPE = db
[openid]
ENABLE_OPENID_SIGNIN = false
[oauth2]
ENABLED = false
[actions]
ENABLED = false
[cron.update_checker]
ENABLED = false
[log]
LEVEL = Warn
INI
  local gitea=(gitea --config "$APP_DATA/app.ini") seeder
  "${gitea[@]}" migrate
  "${gitea[@]}" admin user create --admin --username ada --email ada@example.com --password "$APP_PASSWORD" --must-change-password=false

  # Seeding goes through a Unix socket, so that the port answers only once the data is there.
  "${gitea[@]}" web &
  seeder=$!
  # shellcheck disable=SC2064
  trap "kill $seeder" EXIT
  curl --silent --fail --noproxy '*' --unix-socket seed.sock --output /dev/null --retry 60 --retry-delay 1 --retry-all-errors http://localhost/api/healthz
  gitea_seed
  "${gitea[@]}" manager flush-queues
  trap - EXIT
  kill "$seeder" && wait "$seeder"

  sed -i -e 's/^PROTOCOL.*/PROTOCOL = http/' -e 's/^HTTP_ADDR.*/HTTP_ADDR = 127.0.0.1/' app.ini
  exec "${gitea[@]}" web
}
