// A list of suggestions under a box, as an ARIA combobox. Only one is open at a time.

import { debounced, element, newId } from "./editor-page.js";

const SHOWN = 10;
const PAUSE = 120;

function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Suggests from [value, label] pairs, with the value typed exactly first. */
export function fromList(pairs) {
  return (typed) => {
    const wanted = folded(typed.trim());
    const found = pairs.filter(([value, label]) => folded(`${value} ${label}`).includes(wanted));
    const closeness = ([value]) => Number(folded(value).replace(/^0+/, "") === wanted.replace(/^0+/, ""));
    return found
      .sort((one, other) => closeness(other) - closeness(one))
      .map(([value, label]) => [value, value === label ? label : `${value} · ${label}`]);
  };
}

/** `find` turns what is typed into [value, label] pairs, or a promise of them. */
export function suggest(input, find, choose) {
  let list = null;
  let choices = [];
  let active = -1;
  let isWanted = false;

  function close() {
    list?.remove();
    list = null;
    active = -1;
    input.setAttribute("aria-expanded", "false");
    input.removeAttribute("aria-controls");
    input.removeAttribute("aria-activedescendant");
  }

  function dismiss() {
    isWanted = false;
    close();
  }

  function pick(at) {
    dismiss();
    choose(choices[at][0]);
  }

  async function open() {
    const typed = input.value;
    const found = await find(typed);
    if (!isWanted || input.value !== typed) return;
    close();
    choices = found.slice(0, SHOWN);
    if (!choices.length) return;
    const options = choices.map(([, label], at) =>
      element("li", { id: newId(), role: "option", onclick: () => pick(at) }, label),
    );
    const name = input.getAttribute("aria-label") ?? input.labels[0].textContent;
    const keepFocus = (event) => event.preventDefault();
    const attributes = { id: newId(), class: "choices", role: "listbox", "aria-label": name };
    list = element("ul", { ...attributes, onmousedown: keepFocus }, options);
    input.after(list);
    input.setAttribute("aria-expanded", "true");
    input.setAttribute("aria-controls", list.id);
  }

  function highlight(at) {
    list.children[active]?.removeAttribute("aria-selected");
    active = (at + choices.length) % choices.length;
    list.children[active].setAttribute("aria-selected", "true");
    list.children[active].scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", list.children[active].id);
  }

  function onKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "ArrowDown" && !list) ask(open);
    else if (event.key === "ArrowDown") highlight(active + 1);
    else if (event.key === "ArrowUp" && list) highlight(Math.max(active, 0) - 1);
    else if (event.key === "Enter" && active >= 0) pick(active);
    else if (event.key === "Escape" && list) dismiss();
    else return;
    event.preventDefault();
  }

  function ask(how) {
    isWanted = true;
    how();
  }

  const openSoon = debounced(() => isWanted && open(), PAUSE);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.addEventListener("input", () => ask(openSoon));
  input.addEventListener("keydown", onKey);
  input.addEventListener("blur", dismiss);
  close();
}
