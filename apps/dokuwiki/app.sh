# shellcheck shell=bash
# DokuWiki, a wiki: PHP, server-rendered pages with jQuery UI, and plain files.

install_app() {
  need php php-cli php-xml php-mbstring php-sqlite3 php-gd
  debian_files dokuwiki=0.0.20220731.a-2 libjs-jquery libjs-jquery-cookie libjs-jquery-ui \
    libphp-simplepie php-geshi php-phpseclib php-random-compat
  local root=$APP_HOME/root
  local wiki=$root/usr/share/dokuwiki
  # Debian's build has absolute paths, which must lead into the unpacked tree.
  rm "$wiki"/lib/{tpl,plugins} && mv "$root"/var/lib/dokuwiki/lib/{tpl,plugins} "$wiki/lib/"
  grep -rlZE --include='*.php' "['\"]/(usr/share|etc/dokuwiki)" "$wiki" \
    | xargs -0 sed -i -E "s#(['\"])/(usr/share|etc/dokuwiki)#\1$root/\2#g"
  echo "<?php if (!defined('DOKU_CONF')) define('DOKU_CONF', getenv('APP_DATA') . '/conf/');" > "$root/etc/dokuwiki/preload.php"
}

start_app() {
  local wiki=$APP_HOME/root/usr/share/dokuwiki hash
  local php=(php -d "include_path=.:$APP_HOME/root/usr/share/php" -d "session.save_path=$APP_DATA/sessions" -d sendmail_path=true)
  mkdir -p conf sessions data/{attic,cache,index,locks,log,media,media_attic,media_meta,meta,pages,tmp}
  cat > conf/local.php << 'PHP'
<?php
$conf['title'] = 'Lighthouse Wiki';
$conf['savedir'] = getenv('APP_DATA') . '/data';
$conf['useacl'] = 1;
$conf['superuser'] = '@admin';
$conf['autopasswd'] = 0;
$conf['license'] = '';
$conf['updatecheck'] = 0;
$conf['dnslookups'] = 0;
PHP
  # The first two plugins talk to dokuwiki.org, and the third puts a warning on every page.
  cat > conf/plugins.local.php << 'PHP'
<?php
$plugins['extension'] = 0;
$plugins['popularity'] = 0;
$plugins['testing'] = 0;
PHP
  printf '*\t@ALL\t1\n*\t@user\t16\n' > conf/acl.auth.php
  hash=$(php -r 'echo password_hash(getenv("APP_PASSWORD"), PASSWORD_BCRYPT);')
  cat > conf/users.auth.php << USERS
admin:$hash:Head Keeper:admin@example.com:admin,user
ada:$hash:Ada Lovelace:ada@example.com:user,editors
grace:$hash:Grace Hopper:grace@example.com:user,editors
linus:$hash:Linus Pauling:linus@example.com:user
temp:$hash:Summer Intern:temp@example.com:user
USERS

  # The command-line tools key their cache on these, and warn without them.
  local -x HTTP_HOST=127.0.0.1:$APP_PORT SERVER_PORT=$APP_PORT
  # save_page ID SUMMARY LINE...
  save_page() {
    printf '%s\n' "${@:3}" > draft.txt
    "${php[@]}" "$wiki/bin/dwpage.php" --user admin commit -m "$2" draft.txt "$1" > /dev/null
  }
  save_page start 'Welcome everyone' '====== Welcome aboard ======' 'Everything a keeper needs to know.' '' \
    '  * [[guides:lamp|Lamp care]]' '  * [[guides:foghorn|Foghorn drill]]' '  * [[supplies|Supplies]]' '  * [[visitors|Visitor log]]'
  save_page guides:lamp 'Describe the lamp' '====== Lamp care ======' 'The lamp burns paraffin from dusk to dawn.' \
    '===== Cleaning =====' 'Polish the lens every morning.' '===== Repairs =====' 'Replace a cracked mantle at once.'
  save_page guides:foghorn 'Describe the drill' '====== Foghorn drill ======' 'Sound two blasts every minute.'
  save_page supplies 'Count the stock' '====== Supplies ======' '^ Item ^ Quantity ^ Shelf ^' \
    '| Paraffin | 40 | Cellar |' '| Wicks | 12 | Attic |' '| Brushes | 7 | Shed |'
  save_page old_notes 'Keep for now' '====== Old notes ======' 'These are out of date.'
  "${php[@]}" "$wiki/bin/indexer.php" --quiet
  exec "${php[@]}" -S "127.0.0.1:$APP_PORT" -t "$wiki"
}
