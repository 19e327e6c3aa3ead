// What the server put in the page, and a way to add to the page. Text is never read as markup.

export const page = JSON.parse(document.getElementById("editor-data").textContent);
export const { layout, words, urls } = page;
export const isMarc = layout.syntax === "marc";
export const isNew = !urls.record;

let lastId = 0;

export function newId() {
  return `editor-${++lastId}`;
}

export function byId(id) {
  return document.getElementById(id);
}

/** `onclick` and the like are listeners; a false, null or undefined value or child is left out. */
export function element(name, attributes = {}, ...children) {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) made.addEventListener(key.slice(2), value);
    else if (value !== false && value != null) made.setAttribute(key, value === true ? "" : value);
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export function button(label, onclick, attributes = {}) {
  return element("button", { type: "button", class: "small", onclick, ...attributes }, label);
}

export function definitionOf(tag) {
  return layout.fields[tag] ?? { label: words.unknownField, repeatable: true, isUnknown: true };
}

/** ISIS manuals write field 18 without its zero. */
export function shownTag(tag) {
  return isMarc ? tag : tag.replace(/^0+(?=.)/, "");
}

export function debounced(action, milliseconds) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
