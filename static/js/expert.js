// Builds an ISIS expression from the dictionary without reloading the page.

const AWAITS_TERM = /(?:[+*^(]|\([FG]\)| [.$])$/i;

function addTerm(form, term) {
  const box = form.elements.q;
  const expression = box.value.trim();
  const needsOperator = expression && !AWAITS_TERM.test(expression);
  box.value = [expression, needsOperator && form.elements.operator.value, term].filter(Boolean).join(" ");
  form.querySelector("[role=status]").textContent = box.value;
}

document.querySelector("#dictionary")?.addEventListener("submit", (event) => {
  if (event.submitter?.name === "add") {
    event.preventDefault();
    addTerm(event.target, event.submitter.value);
  }
});

// The dictionary opens with whatever is in the search box, even if it was not searched yet.
document.querySelector("[data-carries-expression]")?.addEventListener("click", (event) => {
  const typed = document.querySelector("[name=q]:not([type=hidden])")?.value.trim();
  event.currentTarget.search = typed ? new URLSearchParams({ q: typed }) : "";
});
