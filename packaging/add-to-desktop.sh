#!/bin/sh
# Puts this copy of Auricle in the user's menu, and offers it for .auricle and .sofa files.
set -e
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
case $here in *[\"\`\$\\%]*)
  echo 'A menu entry cannot name a folder with " ` $ \ or % in its path: move Auricle first.' >&2
  exit 1
esac
mkdir -p "$data/applications" "$data/mime/packages"

cat >"$data/applications/auricle.desktop" <<END
[Desktop Entry]
Type=Application
Name=Auricle
Comment=Personalize HRTFs
Exec="$here/auricle" %F
Icon=$here/icon.png
Categories=AudioVideo;Audio;
MimeType=application/x-auricle;audio/x-sofa;
END

cat >"$data/mime/packages/auricle.xml" <<END
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-auricle"><comment>Auricle project</comment><glob pattern="*.auricle"/></mime-type>
  <mime-type type="audio/x-sofa"><comment>SOFA file</comment><glob pattern="*.sofa"/></mime-type>
</mime-info>
END

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "Added $data/applications/auricle.desktop"
