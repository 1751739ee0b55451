#!/bin/sh
# Makes femcore/editor/static/vendor: the editor's browser libraries as one module, and their licences. Needs npm.
set -eu
vendor="$(cd "$(dirname "$0")/.." && pwd)/femcore/editor/static/vendor"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
cd "$work"

npm install --no-package-lock --ignore-scripts --silent --prefix . \
    preact@11.3.0 htm@3.1.1 esbuild@0.28.2 @codemirror/state@6.7.6 @codemirror/view@6.44.3 \
    @codemirror/commands@6.11.2 @codemirror/language@6.13.1 @codemirror/legacy-modes@6.5.5

cat > entry.js <<'END'
import { h } from "preact";
import htm from "htm";
export const html = htm.bind(h);
export { render } from "preact";
export { useEffect, useRef, useState } from "preact/hooks";
export { EditorState, StateEffect, StateField } from "@codemirror/state";
export { Decoration, EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
export { defaultKeymap, history, isolateHistory, redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
export { StreamLanguage, defaultHighlightStyle, syntaxHighlighting } from "@codemirror/language";
export { toml } from "@codemirror/legacy-modes/mode/toml";
END
node_modules/.bin/esbuild entry.js --bundle --minify --format=esm --log-level=warning --outfile="$vendor/libraries.js" \
    --banner:js="// Made by build_support/editor_libraries.sh. The licences are in LICENCES.txt."

for licence in node_modules/*/LICENSE* node_modules/@*/*/LICENSE*; do
    case "$licence" in *esbuild*) continue ;; esac
    node -p "const { name, version } = require('./$(dirname "$licence")/package.json'); '=== ' + name + ' ' + version"
    cat "$licence"
    echo
done > "$vendor/LICENCES.txt"
