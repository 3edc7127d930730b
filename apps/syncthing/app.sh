# shellcheck shell=bash
# Syncthing's web UI: AngularJS and Bootstrap 3, served by Go.

install_app() {
  debian_files 'syncthing=1.19.2*'
}

# This version's only sign-in is the browser's HTTP Basic prompt, so no password is set.
# With discovery off, a device whose address is "dynamic" has none, and is never dialled.
start_app() {
  local syncthing=$APP_HOME/root/usr/bin/syncthing name
  local -A id
  export HOME=$APP_DATA STNOUPGRADE=1 STNODEFAULTFOLDER=1
  for name in workstation laptop nas phone; do
    "$syncthing" generate --home "keys/$name" --no-default-folder --skip-port-probing > /dev/null
    id[$name]=$("$syncthing" serve --home "keys/$name" --device-id)
  done
  mkdir Archive Documents Music Photos Scratch
  touch Documents/{budget.csv,letter.txt,notes.txt} Photos/{beach,forest}.jpg Music/song.ogg
  echo '*.tmp' > Documents/.stignore

  cat > keys/workstation/config.xml << XML
<configuration version="36">
  <folder id="archive-01" label="Archive" path="~/Archive"><paused>true</paused></folder>
  <folder id="docs-01" label="Documents" path="~/Documents" rescanIntervalS="3600">
    <device id="${id[laptop]}"/><device id="${id[nas]}"/>
  </folder>
  <folder id="music-01" label="Music" path="~/Music" rescanIntervalS="3600"/>
  <folder id="photos-01" label="Photos" path="~/Photos" type="sendonly" rescanIntervalS="3600">
    <device id="${id[phone]}"/>
  </folder>
  <folder id="scratch-01" label="Scratch" path="~/Scratch" rescanIntervalS="3600"/>
  <device id="${id[workstation]}" name="Workstation"><address>dynamic</address></device>
  <device id="${id[laptop]}" name="Laptop"><address>dynamic</address></device>
  <device id="${id[nas]}" name="NAS" compression="always"><address>dynamic</address></device>
  <device id="${id[phone]}" name="Phone"><address>dynamic</address><paused>true</paused></device>
  <gui enabled="true" tls="false"><address>127.0.0.1:$APP_PORT</address></gui>
  <options>
    <listenAddress>tcp://127.0.0.1:0</listenAddress>
    <globalAnnounceEnabled>false</globalAnnounceEnabled>
    <localAnnounceEnabled>false</localAnnounceEnabled>
    <relaysEnabled>false</relaysEnabled>
    <natEnabled>false</natEnabled>
    <stunKeepaliveStartS>0</stunKeepaliveStartS>
    <urAccepted>-1</urAccepted>
    <urSeen>3</urSeen>
    <urURL></urURL>
    <crashReportingEnabled>false</crashReportingEnabled>
    <crashReportingURL></crashReportingURL>
    <autoUpgradeIntervalH>0</autoUpgradeIntervalH>
    <releasesURL></releasesURL>
    <startBrowser>false</startBrowser>
  </options>
</configuration>
XML
  # Run as root, it puts up a notice ten seconds into each visit, which moves the whole page down.
  local user=()
  if [ "$EUID" = 0 ] && unshare --user true 2> /dev/null; then user=(unshare --user); fi
  exec "${user[@]}" "$syncthing" serve --home keys/workstation --no-browser --no-restart --no-upgrade
}
