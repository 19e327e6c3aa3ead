// Spreads native syntax, typed or pasted in any box, over the subfields and repeats that it names.

import { definitionOf, isMarc, layout } from "./editor-page.js";
import { record } from "./editor-record.js";
import { usualHead } from "./editor-subfields.js";
import { hasIsisMark, looksLikeMarc, partsOf, readMarc, splitRepeats, valueOf } from "./editor-syntax.js";

/**
 * `part` is the box's subfield, if it has one, and `before` its text when it got the focus: a
 * sign that was there already is only text. Returns the tags to draw again.
 */
export function spreadTyping(row, part, typed, before) {
  if (isMarc) {
    const isNative = part && looksLikeMarc(typed, row.tag) && !looksLikeMarc(before, row.tag);
    return isNative ? spreadMarc(row, part, typed) : [];
  }
  const maySplit = definitionOf(row.tag).repeatable && !before.includes(layout.separator);
  const repeats = maySplit ? splitRepeats(typed) : [typed];
  if (repeats[0] === typed && !(part && hasIsisMark(typed))) return [];
  spreadRepeats(row, part, repeats);
  return [row.tag];
}

/** The first text takes the box's place, and each of the others is a new repeat. */
export function spreadRepeats(row, part, [first = "", ...others]) {
  const valueWith = (text, parts, head) =>
    part ? valueOf(head, spliced(parts, part, partsIn(text, part.code))) : text;
  record.replace(row, valueWith(first, row.parts, row.head));
  let last = row;
  for (const text of others) last = record.add(row.tag, valueWith(text, [part], usualHead(row.tag)), last);
}

function partsIn(text, code) {
  if (isMarc) return [{ code, text }];
  return partsOf(text).parts.map((each) => ({ ...each, code: each.code || code }));
}

function spliced(parts, part, replacements) {
  return parts.flatMap((each) => (each === part ? replacements : [each]));
}

function spreadMarc(row, part, typed) {
  const { tag = row.tag, head, parts } = readMarc(typed, part.code);
  if (tag !== row.tag) {
    record.replace(row, valueOf(row.head, spliced(row.parts, part, [])));
    record.put(tag, valueOf(head ?? usualHead(tag), parts), definitionOf(tag).repeatable);
    return [row.tag, tag];
  }
  record.replace(row, valueOf(head ?? row.head, head ? parts : spliced(row.parts, part, parts)));
  return [tag];
}
