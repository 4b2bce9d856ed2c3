import { createHash } from "node:crypto";
import type { ApplicationView } from "../views.js";

/** `page/`, bundled. */
export interface PageAssets {
  readonly script: string;
  readonly styles: string;
}

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** One page that loads nothing. Names reach it only as JSON, and its policy runs no script but our own. */
export function htmlOf(applications: readonly ApplicationView[], assets: PageAssets): string {
  // A browser hashes the text with its line ends normalised.
  const [script, styles] = [assets.script.replaceAll("\r", ""), assets.styles.replaceAll("\r", "")];
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(styles)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Beans</title>
<style>${styles}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="applications">${JSON.stringify(applications).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
