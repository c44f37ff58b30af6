import type { Release } from "../lake/read/releases.js";
import type { OwnPages } from "./own-pages.js";
import type { Site } from "./page-data.js";

export const GENERATOR_TAG = '<meta name="generator" content="f1lake">';

// The browser itself refuses the network and inline scripts. Plot needs inline styles.
const POLICY =
  "default-src 'none'; script-src 'self' file:; style-src 'self' file: 'unsafe-inline'; img-src data:; base-uri 'none'";
const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E%3Cpath fill='%23d6281e' d='M6 2h10l-1 3H5zM4 6.5h9l-1 3H3zM2 11h8l-1 3H1z'/%3E%3C/svg%3E";

const SAMPLE_BANNER =
  '<p class="banner"><strong>Fictional sample.</strong> Every driver, team, circuit and result here is made up.</p>';

export interface Credits {
  /** The owner/slug of each Kaggle data set in the lake. */
  readonly kaggleDataSets: readonly string[];
  readonly own?: OwnPages;
}

export interface Assets {
  readonly script: string;
  readonly styles: string;
  readonly licences: string;
}

/** Tells which release a written report shows. The run's id tells apart two lakes at the same number. */
export function releaseTag({ release, run_id }: Release): string {
  return `<meta name="f1lake-release" content="${release} ${escapeHtml(run_id)}">`;
}

export function indexPage(site: Site, release: Release, { kaggleDataSets, own }: Credits, assets: Assets): string {
  const name = escapeHtml(own?.title ?? site.pipeline);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
${GENERATOR_TAG}
${releaseTag(release)}
<title>${name}</title>
<link rel="icon" href="${ICON}">
<link rel="stylesheet" href="${assets.styles}">
<script defer src="${assets.script}"></script>
</head>
<body>
<header class="masthead"><div><a class="brand" href="#/">${name}</a><nav aria-label="Pages"></nav></div></header>
${site.isSample ? SAMPLE_BANNER : ""}
<main><noscript><p class="empty">This report draws its charts with JavaScript. Allow it for this page.</p></noscript></main>
<footer>
<p>${credit(site, { kaggleDataSets, own })}</p>
<p>Release ${site.release}, published ${site.publishedAt.slice(0, 16).replace("T", " ")} UTC. Written by f1lake and drawn
with Observable Plot (<a href="${assets.licences}">licences</a>).</p>
</footer>
<script type="application/json" id="site">${JSON.stringify(site).replaceAll("<", "\\u003c")}</script>
</body>
</html>
`;
}

function credit(site: Site, { kaggleDataSets, own }: Credits): string {
  if (site.isSample) return "The data is f1lake's fictional sample, and says nothing about real racing.";
  const links = kaggleDataSets
    .map(escapeHtml)
    .map((name) => `<a href="https://www.kaggle.com/datasets/${name}">${name}</a>`);
  return [own?.credit, links.length > 0 && `From Kaggle: ${links.join(", ")}.`].filter(Boolean).join(" ");
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
