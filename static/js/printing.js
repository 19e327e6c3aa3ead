// A scanner is faster than a page load, so scans are sent in turn while the box stays ready.

const scanner = document.querySelector("#scanner");
const input = scanner.elements.numbers;
let sending = Promise.resolve();
let waiting = 0;

async function send(body) {
  const headers = { "HX-Request": "true" };
  const response = await fetch(scanner.action, { method: "POST", body, headers, redirect: "error" });
  if (response.status !== 200 || response.headers.has("HX-Redirect")) throw new Error("not saved");
  document.querySelector("#latest").innerHTML = await response.text();
}

function keepUnsaved(number) {
  const pasted = document.querySelector("#pasted");
  pasted.value = `${pasted.value}\n${number}`.trimStart();
  document.querySelector("#unsaved").hidden = false;
}

scanner.addEventListener("submit", (event) => {
  event.preventDefault();
  const body = new FormData(scanner);
  input.value = "";
  input.focus();
  waiting += 1;
  sending = sending
    .then(() => send(body))
    .catch(() => keepUnsaved(body.get("numbers")))
    .finally(() => (waiting -= 1));
});

window.addEventListener("beforeunload", (event) => {
  if (waiting) event.preventDefault();
});
