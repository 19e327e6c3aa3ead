// The record being typed: every field in its stored order, whether or not the worksheet lists it.
// A row's value changes only when one of its boxes does, so the rest goes back exactly as it came.

import { isMarc } from "./editor-page.js";
import { hasText } from "./editor-syntax.js";

const LEADER = "LDR";

function rank(tag) {
  return tag === LEADER ? -1 : Number(tag);
}

class TypedRecord extends EventTarget {
  rows = [];

  load({ leader, fields }) {
    const all = isMarc && leader ? [[LEADER, leader], ...fields] : fields;
    this.rows = all.map(([tag, value]) => ({ tag, value, isUntouched: true }));
  }

  rowsOf(tag) {
    return this.rows.filter((row) => row.tag === tag);
  }

  has(tag) {
    return this.rowsOf(tag).some((row) => row.value);
  }

  /** After the row given, or else the last of its tag, or else in the order of tags. */
  add(tag, value = "", after = this.rowsOf(tag).at(-1)) {
    const before = after ?? this.rows.findLast((row) => rank(row.tag) <= rank(tag));
    const row = { tag, value };
    this.rows.splice(this.rows.indexOf(before) + 1, 0, row);
    if (value) this.changed();
    return row;
  }

  /** Into a blank row of the tag, if it has one or may not repeat. */
  put(tag, value, mayRepeat) {
    const row = this.rowsOf(tag).find((each) => !mayRepeat || !each.value);
    if (row) this.replace(row, value);
    else this.add(tag, value);
  }

  set(row, value) {
    Object.assign(row, { value, isUntouched: false });
    this.changed();
  }

  /** Like `set`, for a value that did not come from the row's own boxes. */
  replace(row, value) {
    row.parts = null;
    this.set(row, value);
  }

  remove(row) {
    this.rows.splice(this.rows.indexOf(row), 1);
    this.changed();
  }

  restore(row, place) {
    this.rows.splice(place, 0, row);
    this.changed();
  }

  move(row, step) {
    const repeats = this.rowsOf(row.tag);
    const other = repeats[repeats.indexOf(row) + step];
    if (!other) return;
    const [one, two] = [this.rows.indexOf(row), this.rows.indexOf(other)];
    [this.rows[one], this.rows[two]] = [other, row];
    this.changed();
  }

  rowsToSend() {
    return this.rows.filter((row) => row.tag !== LEADER && (row.isUntouched || hasText(row.value)));
  }

  toJSON() {
    const fields = this.rowsToSend().map(({ tag, value }) => [tag, value]);
    return { leader: this.rowsOf(LEADER)[0]?.value ?? "", fields };
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }
}

export const record = new TypedRecord();
