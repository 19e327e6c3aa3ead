// One field of the worksheet: its name, its repeats, its help and its problems.

import { CONTROLS, bareBox, textControl } from "./editor-boxes.js";
import { showFailure, showStatus } from "./editor-notices.js";
import { button, definitionOf, element, layout, newId, page, shownTag, urls, words } from "./editor-page.js";
import { pickRecord } from "./editor-picker.js";
import { positionBoxes, positionsLine } from "./editor-positions.js";
import { record } from "./editor-record.js";
import { get } from "./editor-server.js";
import {
  addPart, ensureParts, indicatorBoxes, moreSubfields, storeParts, subfieldBoxes, usualHead,
} from "./editor-subfields.js";
import { MARK, fromLine, hasParts, partsOf, toLine, valueOf } from "./editor-syntax.js";

const [INVENTORY_TAG, INVENTORY_CODE] = layout.inventory ?? [];

export class FieldView {
  #repeats = element("div");
  #problems = element("ul", { class: "problems", id: newId() });
  #need = element("span");
  #rows = new Map();

  constructor(tag) {
    this.tag = tag;
    this.defined = definitionOf(tag);
    const { label, help, example, repeatable, aliases = [] } = this.defined;
    const name = element("span", { id: newId() }, element("span", { class: "tag" }, shownTag(tag)), " ", label);
    const notes = [this.defined.private && words.private, ...aliases].filter(Boolean).join(" · ");
    const shownExample = example && [` ${words.example} `, element("code", {}, example)];
    this.help = element("p", { class: "helptext", id: newId() }, help, shownExample);
    const add = repeatable && button(words.addRepeat, () => this.addRepeat());
    const underName = element("span", { class: "field-notes" }, this.#need, element("span", {}, notes));
    this.element = element(
      "div",
      { class: "sheet-field", role: "group", "aria-labelledby": name.id, "data-tag": tag },
      element("div", { class: "field-name" }, name, underName),
      element("div", {}, this.#heldCopies(), this.#repeats, this.#problems,
        element("div", { class: "field-foot" }, this.help, add)),
    );
    this.draw();
  }

  /** Draw the repeats again, keeping the focus in the same place. */
  draw() {
    const focusable = () => [...this.#repeats.querySelectorAll("input, select, textarea, button, summary")];
    const focused = focusable().indexOf(document.activeElement);
    if (!record.rowsOf(this.tag).length) record.add(this.tag);
    const rows = record.rowsOf(this.tag);
    this.#rows = new Map(rows.map((row) => [row, this.#repeat(row, rows.length > 1)]));
    this.#repeats.replaceChildren(...this.#rows.values());
    for (const control of this.#repeats.querySelectorAll(CONTROLS)) {
      control.setAttribute("aria-describedby", `${this.#problems.id} ${this.help.id}`);
    }
    focusable()[focused]?.focus();
  }

  rowAt(control) {
    return [...this.#rows].find(([, drawn]) => drawn.contains(control))?.[0];
  }

  focus(row = record.rowsOf(this.tag)[0]) {
    const drawn = this.#rows.get(row);
    (drawn.querySelector(CONTROLS) ?? drawn.querySelector("summary")).focus();
  }

  addRepeat(after = undefined) {
    const row = record.add(this.tag, "", after);
    this.draw();
    this.focus(row);
  }

  move(row, step) {
    record.move(row, step);
    this.draw();
    this.focus(row);
  }

  showNeed(need) {
    this.#need.className = need ?? "";
    this.#need.textContent = need ? words[need] : "";
  }

  showProblems(problems) {
    this.#problems.replaceChildren(...problemItems(problems));
    const isRefused = problems.some(({ blocking }) => blocking);
    this.#repeats.querySelector(CONTROLS)?.setAttribute("aria-invalid", String(isRefused));
  }

  showLinks() {
    for (const [row, drawn] of this.#rows) drawn.querySelector(".linked")?.replaceChildren(...linksOf(row));
  }

  #heldCopies() {
    if (this.tag !== INVENTORY_TAG || !page.heldCopies) return null;
    const link = element("a", { href: urls.record, target: "_blank" }, page.heldCopies);
    return element("p", { class: "helptext" }, `${words.heldCopies} `, link);
  }

  #repeat(row, hasSiblings) {
    const boxes = element("div", { class: "boxes" }, this.#boxes(row));
    const icon = (sign, label, action, more) =>
      button(sign, action, { class: "icon", title: label, "aria-label": label, ...more });
    const isDivided = !this.defined.positions && hasParts(this.tag, row.value);
    const pressed = { "aria-pressed": String(Boolean(row.isOneLine)) };
    const isPicked = this.defined.link;
    const tools = element(
      "div",
      { class: "tools" },
      isPicked && button(words.findRecord, () => this.#pick(row)),
      this.tag === INVENTORY_TAG && button(words.nextNumber, () => this.#number(row).catch(showFailure)),
      isDivided && !row.isOneLine && moreSubfields(row, (part) => this.#showPart(row, part)),
      (isDivided || this.defined.positions) && icon(MARK, words.oneLine, () => this.#switchLine(row), pressed),
      hasSiblings && icon("↑", words.moveUp, () => this.move(row, -1)),
      hasSiblings && icon("↓", words.moveDown, () => this.move(row, 1)),
      this.tag !== "LDR" && icon("×", words.remove, () => this.#remove(row)),
    );
    const linked = isPicked && element("p", { class: "linked" }, linksOf(row));
    const indicators = isDivided && !row.isOneLine && indicatorBoxes(row);
    if (indicators && !row.value) {
      indicators.hidden = true;
      boxes.addEventListener("focusin", () => (indicators.hidden = false));
    }
    return element("div", { class: "repeat" }, boxes, tools, indicators, linked);
  }

  #boxes(row) {
    if (this.defined.positions) return row.isOneLine ? positionsLine(row) : positionBoxes(row);
    if (row.isOneLine) {
      const store = (line) => record.replace(row, fromLine(line, usualHead(this.tag)));
      const control = textControl({}, toLine(row.value), store);
      control.className = "mono";
      return bareBox(control, this.defined.label);
    }
    if (hasParts(this.tag, row.value)) return subfieldBoxes(row);
    const control = textControl(this.defined, row.value, (text) => record.set(row, text.trim()));
    return bareBox(control, this.defined.label);
  }

  #showPart(row, part) {
    this.draw();
    this.#rows.get(row).querySelector(`[data-part="${row.parts.indexOf(part)}"]`).focus();
  }

  #switchLine(row) {
    row.isOneLine = !row.isOneLine;
    this.#refresh(row);
  }

  #refresh(row) {
    this.draw();
    this.focus(row);
  }

  #remove(row) {
    const place = record.rows.indexOf(row);
    record.remove(row);
    this.#refresh();
    if (!row.value) return;
    showStatus(words.removed, () => {
      for (const blank of record.rowsOf(this.tag).filter((each) => !each.value)) record.remove(blank);
      record.restore(row, place);
      this.#refresh(row);
    });
  }

  #pick(row) {
    // Indicators chosen on a row that has no text yet are not in its value.
    const value = row.value || (row.head ? valueOf(row.head, [{ code: "w", text: " " }]) : "");
    pickRecord(this.tag, value, (linked) => {
      record.replace(row, linked);
      this.#refresh(row);
    });
  }

  async #number(row) {
    const isNumber = ({ code }) => code === INVENTORY_CODE;
    const others = record.rowsOf(this.tag).filter((each) => each !== row);
    const typed = others.map(({ value }) => ["typed", partsOf(value).parts.find(isNumber)?.text ?? ""]);
    const focused = document.activeElement;
    const { number } = await get(urls.inventory, typed);
    if (hasParts(this.tag, row.value)) {
      ensureParts(row);
      (row.parts.find(isNumber) ?? addPart(row, INVENTORY_CODE)).text = number;
      storeParts(row);
    } else {
      record.set(row, number);
    }
    // Whoever went on to another box while the server answered keeps typing there.
    if (document.activeElement === focused) this.#refresh(row);
    else this.draw();
  }
}

export function problemItems(problems) {
  return problems.map(({ text, blocking }) => element("li", { class: blocking && "blocking" }, text));
}

function linksOf(row) {
  const anchor = ({ title, url }) => element("a", { href: url, target: "_blank" }, title);
  return (row.links ?? []).flatMap((link) => ["→ ", anchor(link), " "]);
}
