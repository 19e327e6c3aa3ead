// Named choices for the characters of a leader or a fixed-length field.

import { bareBox, box, codeList, hintOf, textControl, withBlank } from "./editor-boxes.js";
import { definitionOf, element, isMarc, layout } from "./editor-page.js";
import { record } from "./editor-record.js";

const MOST_SHOWN_OPEN = 5;

export function positionBoxes(row) {
  const positions = definitionOf(row.tag).positions.filter(
    ({ kinds }) => !kinds || kinds.includes(row.kind),
  );
  const shown = element("code");
  const showValue = () => (shown.textContent = row.value.replaceAll(" ", "#"));
  const draw = () =>
    element("div", { class: "boxes" }, positions.flatMap((each) => boxesFor(each, row, write)));

  function write(start, length, text) {
    const value = row.value || defaultsOf(positions);
    const whole = value.padEnd(isMarc ? Math.max(...positions.map(endOf)) : start);
    const changed = whole.slice(0, start) + text.padEnd(length).slice(0, length) + whole.slice(start + length);
    record.set(row, isMarc && changed.trim() ? changed : changed.trimEnd());
    showValue();
  }

  if (definitionOf(row.tag).positions.length <= MOST_SHOWN_OPEN && !isMarc) return draw();
  // A long field's choices are drawn only once they are asked for.
  const summary = element("summary", {}, `${definitionOf(row.tag).label} `, shown);
  const details = element("details", { class: "positions", open: Boolean(row.isOpen) }, summary);
  const fill = () => {
    row.isOpen = details.open;
    if (details.open && details.children.length === 1) details.append(draw());
  };
  details.addEventListener("toggle", fill);
  showValue();
  fill();
  return details;
}

export function positionsLine(row) {
  const store = (line) => record.set(row, line.replace(/[#\\]/g, " "));
  const control = textControl({}, row.value.replaceAll(" ", "#"), store);
  control.className = "mono";
  return bareBox(control, definitionOf(row.tag).label);
}

function endOf({ start, length = 1 }) {
  return start + length;
}

function defaultsOf(positions) {
  return positions.reduce((value, each) => (each.default ? value.padEnd(each.start) + each.default : value), "");
}

function boxesFor(position, row, write) {
  const { start, length = 1, label } = position;
  const codes = layout.codes[position.codes];
  const current = row.value ? row.value.slice(start, start + length) : (position.default ?? "");
  const value = current.padEnd(length);
  const help = hintOf(position);
  const mark = (at) => (isMarc ? String(at).padStart(2, "0") : "");
  const choice = (at, size) => {
    const padded = withBlank(codes, "").map(([code, name]) => [code.padEnd(size), name]);
    return codeList(padded, value.slice(at - start, at - start + size), (code) => write(at, size, code));
  };
  if (codes && position.multiple) {
    return Array.from({ length }, (_, at) =>
      box(choice(start + at, 1), `${label} ${at + 1}`, { help, mark: mark(start + at) }),
    );
  }
  if (codes && !position.open_codes) return [box(choice(start, length), label, { help, mark: mark(start) })];
  const control = textControl(position, value.trimEnd(), (text) => write(start, length, text));
  control.maxLength = length;
  return [box(control, label, { help, mark: mark(start) })];
}
