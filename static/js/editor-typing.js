// Keys, pasting and native syntax on the worksheet, and the box that goes to any field.

import { CONTROLS } from "./editor-boxes.js";
import { spreadRepeats, spreadTyping } from "./editor-native.js";
import { showFailure, showProblems, showStatus } from "./editor-notices.js";
import { byId, definitionOf, isMarc, layout, urls, words } from "./editor-page.js";
import { record } from "./editor-record.js";
import { post } from "./editor-server.js";
import { sheet } from "./editor-sheet.js";
import { fromList, suggest } from "./editor-suggestions.js";
import { looksLikeRecord } from "./editor-syntax.js";

let typing = null;
let justLeft = null;

function placeOf(control) {
  const view = control.matches(CONTROLS) && sheet.viewAt(control);
  const row = view && view.rowAt(control);
  return row && { control, view, row, part: row.parts?.[control.dataset.part] };
}

function isText({ control, view }) {
  return !control.matches("select") && !view.defined.positions;
}

/** Reads the box last typed in as native syntax. True if that changed its field's boxes. */
function spread(place) {
  if (!place || place.control.value === place.before) return false;
  const tags = spreadTyping(place.row, place.part, place.control.value.trim(), place.before);
  for (const tag of tags) sheet.reveal(tag);
  return tags.length > 0;
}

export function finishTyping() {
  const place = typing;
  typing = null;
  finishBoxLeft();
  return spread(place);
}

function finishBoxLeft() {
  const place = justLeft;
  justLeft = null;
  if (place?.control.isConnected) spread(place);
}

function onFocus({ target }) {
  const place = placeOf(target);
  typing = place && isText(place) ? { ...place, before: target.value } : null;
}

function onBlur() {
  if (!typing) return;
  [justLeft, typing] = [typing, null];
  // Drawing the field again now would take away the box that the focus is moving to.
  setTimeout(finishBoxLeft);
}

function focusAfter(node) {
  const isAfter = (control) =>
    !node.contains(control) && node.compareDocumentPosition(control) & Node.DOCUMENT_POSITION_FOLLOWING;
  const controls = [...sheet.element.querySelectorAll(CONTROLS)];
  const next = controls.find((each) => isAfter(each) && !each.closest("[hidden], details:not([open]), .indicators"));
  (next ?? byId("editor").querySelector(".primary")).focus();
}

function onKey(event) {
  const place = placeOf(event.target);
  if (!place || event.defaultPrevented || event.isComposing || event.ctrlKey || event.metaKey) return;
  const { control, view, row } = place;
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (event.altKey && step && !control.matches("select")) {
    finishTyping();
    view.move(row, step);
  } else if (event.key === "Enter" && event.shiftKey && view.defined.repeatable) {
    view.addRepeat(finishTyping() ? undefined : row);
  } else if (event.key === "Enter") {
    focusAfter(finishTyping() ? view.element : control);
  } else {
    return;
  }
  event.preventDefault();
}

function onPaste(event) {
  const place = placeOf(event.target);
  const text = event.clipboardData.getData("text/plain");
  const lines = text.split(/[\r\n]+/).map((line) => line.trim()).filter(Boolean);
  if (!place || !isText(place) || lines.length < 2) return;
  const { control, view, row, part } = place;
  if (looksLikeRecord(lines)) {
    pasteFields(text).catch(showFailure);
  } else if (view.defined.repeatable && control.matches("input") && !control.value && !row.isOneLine) {
    typing = null;
    spreadRepeats(row, part, lines);
    view.draw();
  } else {
    return;
  }
  event.preventDefault();
}

async function pasteFields(text) {
  const answer = await post(urls.review, { text });
  if (!answer.record) return showProblems(answer.problems);
  const before = record.toJSON();
  if (/^=?LDR/m.test(text)) record.put("LDR", answer.record.leader, false);
  for (const [tag, value] of answer.record.fields) record.put(tag, value, definitionOf(tag).repeatable);
  sheet.draw();
  showStatus(words.pasted, () => {
    record.load(before);
    record.changed();
    sheet.draw();
  });
}

function listenToFinder(finder) {
  const find = fromList(Object.entries(layout.fields).map(([tag, { label }]) => [tag, label]));
  const go = (tag) => {
    finder.value = "";
    sheet.reveal(tag).focus();
  };
  suggest(finder, find, go);
  finder.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.defaultPrevented || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const typed = finder.value.trim();
    const isTag = (isMarc ? /^\d{1,3}$/ : /^\d{1,5}$/).test(typed);
    const tag = isTag ? String(Number(typed)).padStart(3, "0") : typed && find(typed)[0]?.[0];
    if (tag) go(tag);
    else showStatus(words.noSuchField);
  });
}

export function listenToTyping() {
  sheet.element.addEventListener("focusin", onFocus);
  sheet.element.addEventListener("focusout", onBlur);
  sheet.element.addEventListener("keydown", onKey);
  sheet.element.addEventListener("paste", onPaste);
  listenToFinder(byId("field-finder"));
}
