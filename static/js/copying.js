// Ticks or unticks every server at once, and readies the ISBN box for a bar-code reader.

const ticks = document.querySelector("[data-ticks]");
if (ticks) {
  ticks.hidden = false;
  ticks.addEventListener("click", ({ target }) => {
    if (!target.value) return;
    for (const box of document.getElementsByName("servers")) box.checked = target.value === "all";
  });
}

const isbn = document.getElementById("id_isbn");
isbn.focus({ preventScroll: true });
isbn.select();
