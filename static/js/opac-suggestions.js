// Turns the search box into a combobox that suggests titles, authors and subjects.

function offerSuggestions(input) {
  const PAUSE_MS = 150;
  const list = document.createElement("ul");
  let suggestions = [];
  let active = -1;
  let timer, request;

  function element(tag, properties) {
    return Object.assign(document.createElement(tag), properties);
  }

  function show(found) {
    suggestions = found;
    list.replaceChildren(...found.map(option));
    list.hidden = found.length === 0;
    input.setAttribute("aria-expanded", String(!list.hidden));
    activate(-1);
  }

  function option({ text, kind, url }, index) {
    const item = element("li", { id: `suggestion-${index}` });
    item.setAttribute("role", "option");
    item.append(element("span", { textContent: text }), " ", element("small", { textContent: kind }));
    item.addEventListener("click", () => location.assign(url));
    return item;
  }

  function activate(index) {
    active = index;
    [...list.children].forEach((item, at) => item.setAttribute("aria-selected", String(at === index)));
    if (index < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[index].id);
  }

  function close() {
    clearTimeout(timer);
    request?.abort();
    show([]);
  }

  async function ask() {
    request?.abort();
    request = new AbortController();
    const query = new URLSearchParams(new FormData(input.form));
    try {
      const response = await fetch(`${input.dataset.suggestions}?${query}`, { signal: request.signal });
      show(response.ok ? (await response.json()).suggestions : []);
    } catch {
      // Replaced by a later request, or offline: the box still searches.
    }
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    activate(-1);
    if (input.value.trim().length < 2) close();
    else timer = setTimeout(ask, PAUSE_MS);
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    // The box itself, at -1, is one more stop in the round.
    const stops = suggestions.length + 1;
    if (list.hidden) return;
    if (step) activate(((active + 1 + step + stops) % stops) - 1);
    else if (event.key === "Escape") close();
    else if (event.key === "Enter" && active >= 0) location.assign(suggestions[active].url);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", close);
  // Otherwise the box loses the focus, and the list closes before the click lands.
  list.addEventListener("mousedown", (event) => event.preventDefault());

  Object.assign(list, { id: "suggestions", className: "suggestions" });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", input.dataset.label);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  input.form.append(list);
  show([]);
}

document.querySelectorAll("input[data-suggestions]").forEach(offerSuggestions);
