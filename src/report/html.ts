// One page that holds its data, script and styles, and may load nothing else.
import type { Page } from '../impact/picture.js';

/** What the build makes of src/page/. */
export interface PageAssets {
  markup: string;
  script: string;
  styles: string;
}

export function renderHtml(page: Page, { markup, script, styles }: PageAssets): string {
  const data = JSON.stringify(page).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>kaskd</title>
<style>${styles}</style>
</head>
<body>
${markup}
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
