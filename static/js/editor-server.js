// Requests to the server. None of them leaves the page, so a failure loses nothing.

import { byId, page, urls, words } from "./editor-page.js";

const PATIENCE = 60_000;
const REFUSALS = { 400: words.tooLarge, 403: words.forbidden, 404: words.forbidden, 413: words.tooLarge };
const token = byId("editor").elements.csrfmiddlewaretoken;

export class Failure extends Error {
  constructor(message, { isSignedOut = false } = {}) {
    super(message);
    this.isSignedOut = isSignedOut;
  }
}

async function send(url, options) {
  const headers = { Accept: "application/json", "X-CSRFToken": token.value };
  const signal = AbortSignal.timeout(PATIENCE);
  const response = await fetch(url, { ...options, headers, signal, redirect: "manual" }).catch(() => {
    throw new Failure(words.offline);
  });
  const isSignedOut = response.type === "opaqueredirect" || response.status === 401;
  if (isSignedOut) throw new Failure(words.signedOut, { isSignedOut });
  return response;
}

async function read(response) {
  if (!response.headers.get("Content-Type")?.startsWith("application/json")) {
    throw new Failure(REFUSALS[response.status] ?? words.offline);
  }
  return { status: response.status, ...(await response.json()) };
}

export async function get(url, pairs = []) {
  return read(await send(`${url}?${new URLSearchParams([["format", page.format], ...pairs])}`));
}

export async function post(url, values) {
  const options = { method: "POST", body: new URLSearchParams({ format: page.format, ...values }) };
  const response = await send(url, options);
  if (response.status !== 403) return read(response);
  // Signing in again, perhaps in another tab, changes the token.
  token.value = (await get(urls.token)).token;
  return read(await send(url, options));
}
