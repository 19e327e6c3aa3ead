// The worksheet: its sections, and after them every field of the record that they do not list.

import { FieldView, problemItems } from "./editor-field.js";
import { button, byId, definitionOf, element, isNew, layout, shownTag, words } from "./editor-page.js";
import { record } from "./editor-record.js";

class Sheet {
  element = byId("sheet");
  code = "";
  // A blank new worksheet does not complain of what is missing until a save has been tried.
  showsWhatIsMissing = !isNew;
  #views = new Map();
  #askedFor = new Set();
  #offers = new Map();
  #others = null;
  #review = { problems: [], needs: {}, hidden: [] };

  draw(code = this.code) {
    this.code = code;
    this.#views = new Map();
    this.#offers = new Map();
    const { help, sections } = layout.worksheets[code];
    const drawn = sections.map(({ label, tags }) => this.#section(label, tags));
    const present = record.rows.filter(({ value }) => value).map(({ tag }) => tag);
    this.#others = this.#section(words.otherFields, [...present, ...this.#askedFor]);
    this.element.replaceChildren(element("p", { class: "helptext" }, help), ...drawn, this.#others);
    this.#showReview();
  }

  /** A new record takes the presets of its new worksheet, unless they were changed by hand. */
  change(code) {
    if (isNew) {
      const [before, after] = [this.code, code].map((each) => layout.worksheets[each].presets);
      for (const tag of new Set([...Object.keys(before), ...Object.keys(after)])) {
        const row = record.rowsOf(tag)[0] ?? record.add(tag);
        if (!row.value || row.value === before[tag]) record.replace(row, after[tag] ?? "");
      }
    }
    this.draw(code);
  }

  viewAt(control) {
    return this.#views.get(control.closest(".sheet-field")?.dataset.tag);
  }

  /** Draw a field again, adding it to the worksheet if it is not there. */
  reveal(tag) {
    this.#askedFor.add(tag);
    if (this.#views.has(tag)) this.#views.get(tag).draw();
    else this.#others.append(this.#newView(tag));
    this.#showReview();
    return this.#views.get(tag);
  }

  /** `rows` are the ones that were sent, in the order that the review's places refer to. */
  takeReview(review, rows) {
    this.#review = review;
    rows.forEach((row, place) => {
      row.links = review.links[place];
      const kind = review.kinds[place] ?? "";
      const isOtherKind = kind !== (row.kind ?? "");
      row.kind = kind;
      if (isOtherKind) this.#views.get(row.tag)?.draw();
    });
    this.#showReview();
  }

  takeProblems(problems) {
    this.showsWhatIsMissing = true;
    this.#review = { ...this.#review, problems };
    this.#showReview();
  }

  focusFirstBlank() {
    const isBlank = ({ tag, defined, element }) =>
      !element.hidden && !record.has(tag) && !defined.automatic && tag !== layout.inventory?.[0];
    [...this.#views.values()].find(isBlank)?.focus();
  }

  #section(label, tags) {
    const fresh = [...new Set(tags)].filter((tag) => !this.#views.has(tag));
    const fields = fresh.map((tag) => this.#newView(tag));
    const folded = fresh.filter((tag) => layout.worksheets[this.code].folded.includes(tag));
    const offers = element("div", { class: "offers" }, folded.map((tag) => this.#offer(tag)));
    return element("section", { class: "panel sheet-section" }, element("h2", {}, label), fields, offers);
  }

  #offer(tag) {
    const label = `+ ${shownTag(tag)} ${definitionOf(tag).label}`;
    this.#offers.set(tag, button(label, () => this.reveal(tag).focus()));
    return this.#offers.get(tag);
  }

  #newView(tag) {
    this.#views.set(tag, new FieldView(tag));
    return this.#views.get(tag).element;
  }

  #showReview() {
    const { problems, needs, hidden } = this.#review;
    const filled = new Set(record.rows.filter(({ value }) => value).map(({ tag }) => tag));
    const shown = problems.filter(({ tag }) => this.showsWhatIsMissing || filled.has(tag));
    for (const [tag, view] of this.#views) {
      const own = shown.filter((each) => each.tag === tag);
      const isInUse = filled.has(tag) || this.#askedFor.has(tag) || view.element.contains(document.activeElement);
      const offer = this.#offers.get(tag);
      view.element.hidden = (hidden.includes(tag) || Boolean(offer)) && !isInUse && !own.length;
      if (offer) offer.hidden = !view.element.hidden;
      view.showNeed(needs[tag]);
      view.showProblems(own);
      view.showLinks();
    }
    for (const section of this.element.querySelectorAll("section")) {
      section.hidden = !section.querySelector(".sheet-field:not([hidden]), .offers button");
    }
    const unplaced = this.element.hidden ? problems : shown.filter(({ tag }) => !this.#views.has(tag));
    byId("other-problems").replaceChildren(...problemItems(unplaced));
  }
}

export const sheet = new Sheet();
