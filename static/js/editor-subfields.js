// Boxes for a field's indicators and subfields: those that it has, and the usual ones left blank.

import { box, codeList, hintOf, textControl, withBlank } from "./editor-boxes.js";
import { definitionOf, element, isMarc, layout, words } from "./editor-page.js";
import { record } from "./editor-record.js";
import { MARK, partsOf, valueOf } from "./editor-syntax.js";

// A text of more characters gets a line to itself.
const LONG = 26;

export function usualHead(tag) {
  const indicators = definitionOf(tag).indicators ?? [];
  return isMarc ? [0, 1].map((at) => indicators[at]?.default ?? " ").join("") : "";
}

function subfieldsOf(tag) {
  return definitionOf(tag).subfields ?? [];
}

function placeOf(tag, code) {
  return subfieldsOf(tag).findIndex((each) => each.code === (isMarc ? code : code.toLowerCase()));
}

function subfieldOf(tag, code) {
  return subfieldsOf(tag)[placeOf(tag, code)] ?? { label: code ? words.subfield : words.text };
}

export function ensureParts(row) {
  if (row.parts) return;
  const { head, parts } = partsOf(row.value);
  Object.assign(row, { head: row.value ? head : usualHead(row.tag), parts });
  const { usual = [] } = definitionOf(row.tag);
  const offered = usual.length || parts.length ? usual : ["a"];
  for (const code of offered) {
    const preset = subfieldOf(row.tag, code).default ?? "";
    if (!row.value) parts.push({ code, text: preset, preset });
    else if (!parts.some((each) => each.code.toLowerCase() === code)) addPart(row, code);
  }
}

/** In the definition's order; a repeat goes last, but before MARC's numbered control subfields. */
export function addPart(row, code) {
  const isRepeat = row.parts.some((each) => each.code === code);
  const follows = isRepeat
    ? (each) => isMarc && /[0-5]/.test(each.code) && !/\d/.test(code)
    : (each) => !code || placeOf(row.tag, each.code) > placeOf(row.tag, code);
  const at = row.parts.findIndex(follows);
  const part = { code, text: "" };
  row.parts.splice(at < 0 ? row.parts.length : at, 0, part);
  return part;
}

export function storeParts(row) {
  const isTyped = row.parts.some(({ text, preset }) => text && text !== preset);
  record.set(row, isTyped ? valueOf(row.head, row.parts) : "");
}

export function subfieldBoxes(row) {
  ensureParts(row);
  return row.parts.map((part, at) => {
    const defined = subfieldOf(row.tag, part.code);
    const control = textControl(defined, part.text, (text) => {
      part.text = text.trim();
      storeParts(row);
      if (text.length > LONG) control.parentElement.classList.add("whole");
    });
    control.dataset.part = at;
    const size = part.text.length > LONG ? "whole" : at === 0 || defined.completes ? "wide" : "";
    const mark = part.code && MARK + part.code;
    return box(control, defined.label, { mark, size, help: hintOf(defined) });
  });
}

export function indicatorBoxes(row) {
  if (!isMarc) return null;
  const { indicators = [], isUnknown } = definitionOf(row.tag);
  const digits = [..."0123456789"].map((digit) => [digit, digit]);
  const boxes = [0, 1].flatMap((at) => {
    const value = row.head[at] ?? " ";
    const codes = layout.codes[indicators[at]?.codes];
    if (!codes && !isUnknown && value === " ") return [];
    const list = codeList(withBlank(codes ?? digits, " "), value, (code) => {
      const head = row.head.padEnd(2);
      row.head = head.slice(0, at) + code + head.slice(at + 1);
      storeParts(row);
    });
    return [box(list, indicators[at]?.label ?? words.indicator, { mark: `${at + 1}` })];
  });
  return boxes.length ? element("div", { class: "indicators" }, boxes) : null;
}

/** A list of the subfields that can still be added. */
export function moreSubfields(row, onAdded) {
  const isShown = (code) => row.parts.some((each) => each.code === code);
  const addable = subfieldsOf(row.tag).filter(({ code, repeatable }) => repeatable || !isShown(code));
  if (!addable.length) return null;
  const options = addable.map(({ code, label }) =>
    element("option", {}, code ? `${label} (${MARK}${code})` : label),
  );
  const onchange = ({ target }) => onAdded(addPart(row, addable[target.selectedIndex - 1].code));
  const first = element("option", {}, words.moreSubfields);
  // An arrow key on a closed list would add the first subfield, unseen.
  const onkeydown = (event) => {
    if (!event.key.startsWith("Arrow") || event.altKey || !event.target.showPicker) return;
    event.preventDefault();
    event.target.showPicker();
  };
  return element("select", { "aria-label": words.addSubfield, onchange, onkeydown }, first, options);
}
