# shellcheck shell=bash
# Shaarli, a bookmark manager: PHP with Slim, server-rendered pages with Pure CSS and plain JavaScript, and one data file.

install_app() {
  need php php-cli php-xml php-mbstring php-sqlite3 php-gd
  debian_files shaarli=0.12.1+dfsg-8+deb12u2 fonts-fork-awesome php-text-template \
    php-arthurhoaro-web-thumbnailer php-gettext-languages php-psr-log php-klogger php-malkusch-lock \
    php-netscape-bookmark-parser php-nikic-fast-route php-oscarotero-gettext php-parsedown php-parsedown-extra \
    php-psr-container php-pimple php-psr-http-message php-pubsubhubbub-publisher php-slim
  local app=$APP_HOME/root/usr/share/shaarli
  # Debian's build has absolute paths, which must lead into the unpacked tree and the data folder.
  sed -i "s#'/usr/share/shaarli/#__DIR__ . '/#" "$app"/{index,init}.php
  sed -i -E "s#'/var/(lib|cache)/shaarli/#APP_DATA . '/#" "$app/application/config/ConfigManager.php"
  echo "<?php define('APP_DATA', getenv('APP_DATA'));" > "$APP_HOME/prepend.php"
  # No setting stops Shaarli from fetching the title of a new link, so that method returns at once.
  sed -i "/function retrieve(/{n;s/{/{ return ['title' => null, 'description' => null, 'tags' => null];/}" \
    "$app/application/http/MetadataRetriever.php"
}

start_app() {
  local app=$APP_HOME/root/usr/share/shaarli
  local php=(php -d "include_path=.:$APP_HOME/root/usr/share/php" -d "session.save_path=$APP_DATA/sessions"
    -d "auto_prepend_file=$APP_HOME/prepend.php" -d allow_url_fopen=0 -d disable_functions=curl_exec)
  mkdir cache data pagecache sessions tmp
  cat > seed.php << 'PHP'
<?php
foreach (['autoload', 'application/Utils', 'application/http/UrlUtils', 'application/bookmark/LinkUtils'] as $file) {
    require_once "$argv[1]/$file.php";
}
$conf = new Shaarli\Config\ConfigManager();
$salt = bin2hex(random_bytes(20));
foreach ([
    'credentials.login' => 'admin',
    'credentials.salt' => $salt,
    'credentials.hash' => sha1(getenv('APP_PASSWORD') . 'admin' . $salt),
    'general.title' => 'Reading Room',
    'general.timezone' => 'Europe/London',
    'general.enable_async_metadata' => false,
    'general.retrieve_description' => false,
    'translation.language' => 'en',
    'thumbnails.mode' => 'none',
    'updates.check_updates' => false,
    'api.enabled' => false,
] as $key => $value) {
    $conf->set($key, $value);
}
$conf->write(true);
// Shaarli adds its own sample bookmarks unless a data file exists.
$mutex = new malkusch\lock\mutex\NoMutex();
(new Shaarli\Bookmark\BookmarkIO($conf, $mutex))->write(new Shaarli\Bookmark\BookmarkArray());
$service = new Shaarli\Bookmark\BookmarkFileService($conf, new Shaarli\History($conf->get('resource.history')), $mutex, true);
foreach ([
    ['Old bus timetable', 'bus', 'Replaced last winter.', 'travel outdated', false],
    ['Pruning apple trees', 'pruning', 'Cut back before the buds open.', 'garden howto', false],
    ['Night trains of Europe', 'trains', 'Sleeper routes and their fares.', 'travel', false],
    ['Compost basics', 'compost', 'Turn the heap once a week.', 'garden soil', false],
    ['Birthday gift ideas', 'gifts', 'A telescope or a kite.', 'family', true],
    ['Lentil soup', 'soup', 'Ready in half an hour.', 'cooking vegan', false],
    ['Sourdough starter', 'sourdough', 'Feed it with rye flour.', 'cooking baking howto', false],
] as $day => [$title, $path, $description, $tags, $private]) {
    $bookmark = new Shaarli\Bookmark\Bookmark();
    $bookmark->setTitle($title)->setUrl(getenv('APP_URL') . "/$path")->setDescription($description)
        ->setTags(explode(' ', $tags))->setPrivate($private)->setCreated(new DateTime('2024-03-0' . ($day + 1) . ' 10:00'));
    $service->add($bookmark);
}
PHP
  "${php[@]}" seed.php "$app"
  # The log goes to a file, since each page adds hundreds of deprecation notices.
  exec "${php[@]}" -d "error_log=$APP_DATA/errors.log" -S "127.0.0.1:$APP_PORT" -t "$app"
}
