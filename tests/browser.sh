#!/usr/bin/env bash
# browser.sh COMMAND: opens reports in headless Chromium, without a network, and looks at what it laid out.
set -euo pipefail
command=$1
tests=$(dirname "$(realpath "$0")")
command -v chromium >/dev/null || exit 77
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Runs a script in a copy of the page without its own policy, which would stop that and any injected one.
inspect() {
  {
    echo '<!DOCTYPE html><script>let alerts = 0; window.alert = () => ++alerts</script>'
    grep -v Content-Security-Policy "$1"
    echo "<script>$(cat "$tests/report/inspect.js")</script>"
  } >copy.html
  chromium --headless --no-sandbox --disable-gpu --disable-background-networking --no-proxy-server \
    --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir="$scratch/profile" --window-size=1200,900 \
    --dump-dom "file://$scratch/copy.html" 2>/dev/null >dom.html
  grep -o '<pre>.*</pre>' dom.html | tee verdict
  grep -q '<pre>sound: ' verdict
}

printf '%s\n' source,target '<script>alert(1)</script>,=1+1' '=1+1,"Zürich ""Süd"""' >names.csv
"$command" groom names.csv --traffic uniform --iterations 20 --quiet -o names.json >/dev/null
"$command" report names.json >names.html
inspect names.html
for name in '&lt;script&gt;alert(1)&lt;/script&gt;' '=1+1' 'Zürich "Süd"'; do
  grep -qF "|$name|" verdict
done

"$command" generate topology --nodes 200 -o large.json >/dev/null
"$command" groom large.json --traffic gravity --iterations 0 --quiet -o large.plan.json >/dev/null
for plan in large.plan.json "$tests"/format1/*.plan.json; do
  "$command" report "$plan" >page.html
  inspect page.html
done
