// One key decides a pair: it presses the control that declares it in aria-keyshortcuts.

let isLeaving = false;
addEventListener("pageshow", () => (isLeaving = false));

document.addEventListener("keydown", (event) => {
  if (isLeaving || event.repeat || event.ctrlKey || event.altKey || event.metaKey) return;
  if (event.target.closest("input, textarea, select")) return;
  const control = [...document.querySelectorAll("[aria-keyshortcuts]")].find(
    (each) => each.getAttribute("aria-keyshortcuts") === event.key.toUpperCase(),
  );
  if (!control) return;
  event.preventDefault();
  isLeaving = true;
  control.click();
});
