// Fills the two markers of index.html with all that the app needs, under a policy that allows nothing else.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { minifiedGlue, minifiedScript, minifiedStyles } from "./minify.js";
import { licenceNotices } from "./notices.js";

/** @param {string} content */
function hashSource(content) {
  return `'sha256-${createHash("sha256").update(content).digest("base64")}'`;
}

/**
 * Each 'self' is for a hosted extra: the service worker, the manifest and its icon.
 * @param {string[]} scripts
 * @param {string} styles
 */
function contentSecurityPolicy(scripts, styles) {
  return [
    "default-src 'none'",
    "connect-src 'none'",
    `script-src ${scripts.map(hashSource).join(" ")} 'wasm-unsafe-eval'`,
    `style-src ${hashSource(styles)}`,
    "style-src-attr 'unsafe-inline'",
    "img-src data: 'self'",
    "worker-src blob: 'self'",
    "manifest-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/**
 * @param {string} html
 * @param {string} marker
 * @param {string[]} elements
 */
function fill(html, marker, elements) {
  const comment = `<!-- bundle:${marker} -->`;
  if (!html.includes(comment)) throw new Error(`index.html lacks ${comment}`);
  return html.replace(comment, () => elements.join("\n"));
}

/** @param {{ template: string, glue: string,  packedWasm: string }} built */
export function buildPage(built) {
  const glue = minifiedGlue(built.glue);
  const boot = minifiedScript("web/boot.js");
  const styles = minifiedStyles();
  const notices = licenceNotices().replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const withHead = fill(built.template, "head", [
    `<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy([glue, boot], styles)}">`,
    `<link rel="icon" href="data:image/svg+xml;base64,${readFileSync("web/icon.svg", "base64")}">`,
  ]);
  // The loader stands before the bulk, so that it can report a copy that was cut short.
  return fill(withHead, "body", [
    `<script>${boot}</script>`,
    `<script type="text/plain" id="wasm">${built.packedWasm}</script>`,
    `<style id="styles">${styles}</style>`,
    `<script type="text/plain" id="alarm-worker">${minifiedScript("web/alarm-worker.js")}</script>`,
    `<script type="text/plain" id="job-worker">${minifiedScript("web/job-worker.js")}</script>`,
    `<script id="glue">${glue}</script>`,
    `<template id="notices">${notices}</template>`,
  ]);
}
