// What the editor tells the cataloguer, above the worksheet and beside the buttons.

import { button, byId, element, urls, words } from "./editor-page.js";
import { Failure } from "./editor-server.js";

export function clearNotices() {
  byId("notices").replaceChildren();
}

/** `markup` was rendered, and escaped, by the server. */
export function showServerNotice(markup) {
  byId("notices").innerHTML = markup;
  byId("notices").focus();
}

export function showError(...content) {
  byId("notices").replaceChildren(element("div", { class: "notice error" }, ...content));
  byId("notices").focus();
}

export function showProblems(problems, heading = "") {
  const items = problems.map(({ text }) => element("li", {}, text));
  showError(heading && element("p", {}, heading), element("ul", {}, items));
}

export function showFailure(failure, heading = "") {
  if (!(failure instanceof Failure)) throw failure;
  const signIn = { href: urls.signIn, target: "_blank", class: "button" };
  showError(
    element("p", {}, `${heading} ${failure.message}`),
    failure.isSignedOut && element("a", signIn, words.signIn),
  );
}

export function showStatus(text = "", undo = null) {
  const undoOnce = () => {
    showStatus();
    undo();
  };
  byId("status").replaceChildren(text, ...(undo ? [" ", button(words.undo, undoOnce)] : []));
}
