// Finds the record that a link should lead to: a mother, a host or a related serial.

import { button, byId, debounced, element, urls, words } from "./editor-page.js";
import { get, post } from "./editor-server.js";

const PAUSE = 200;
const [dialog, input, results] = ["picker", "picker-words", "picker-results"].map(byId);
let choose = null;

/** Calls back with the field's new value, unless the dialog is closed first. */
export function pickRecord(tag, value, onPicked) {
  choose = async (target) => {
    const answer = await post(urls.link, { tag, value, target });
    if (answer.problems) return say(answer.problems[0].text);
    dialog.close();
    onPicked(answer.value);
  };
  input.value = "";
  results.replaceChildren();
  dialog.showModal();
  input.focus();
}

function say(text) {
  results.replaceChildren(element("p", { class: "muted" }, text));
}

function sayFailure(failure) {
  say(failure.message);
}

async function search() {
  const typed = input.value;
  const { records } = await get(urls.targets, [["q", typed]]);
  if (typed !== input.value) return;
  if (!records.length) return say(typed.trim() && words.nothingFound);
  results.replaceChildren(
    ...records.map(({ id, number, title, details }) => {
      const label = [title, element("small", {}, [number, details].filter(Boolean).join(" · "))];
      return button(label, () => choose(id).catch(sayFailure), { class: null });
    }),
  );
}

input.addEventListener("input", debounced(() => search().catch(sayFailure), PAUSE));
input.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  results.querySelector("button")?.focus();
});
