// Keeps the list of available fields and the numbers typed in each section in step.

const sections = [...document.querySelectorAll("[data-tags]")];
const boxes = [...document.querySelectorAll(".field-picker input")];
const labels = new Map(boxes.map((box) => [box.value, box.dataset.label]));
let current = sections.findLast((section) => section.value.trim()) ?? sections[0];

function tagsOf(section) {
  const typed = section.value.match(/[^\s,;#]+/g) ?? [];
  return typed.map((tag) => tag.toUpperCase().padStart(3, "0"));
}

function show() {
  const chosen = new Set(sections.flatMap(tagsOf));
  for (const box of boxes) box.checked = chosen.has(box.value);
  for (const section of sections) {
    const names = tagsOf(section).map((tag) => labels.get(tag) ?? `${tag} ?`);
    const row = section.closest("fieldset");
    row.querySelector("[data-names]").textContent = names.join(" · ");
    row.classList.toggle("current", section === current);
  }
}

function toggle({ value, checked }) {
  for (const section of sections) {
    const tags = tagsOf(section).filter((tag) => tag !== value);
    if (checked && section === current) tags.push(value);
    section.value = tags.join(" ");
  }
  show();
}

for (const section of sections) {
  section.addEventListener("input", show);
  section.closest("fieldset").addEventListener("focusin", () => {
    current = section;
    show();
  });
}
for (const box of boxes) {
  box.hidden = false;
  box.addEventListener("change", () => toggle(box));
}
document.querySelector("[data-picker-help]").hidden = false;
show();
