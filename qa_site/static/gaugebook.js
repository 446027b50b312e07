// Behaviour that any page can ask for with an attribute.

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(event.target)) menu.open = false;
  }
});

document.addEventListener("keydown", ({ key }) => {
  const menu = key === "Escape" && document.querySelector("details.menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.firstElementChild.focus();
});

// A form that htmx could not send stays as it was typed; say why nothing happened.
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, (event) => {
    event.target.querySelector("[data-unsent]")?.removeAttribute("hidden");
  });
}

document.addEventListener("change", ({ target }) => {
  if (target.form?.hasAttribute("data-submit-on-change")) target.form.requestSubmit();
});

document.addEventListener("change", ({ target }) => {
  if (!target.dataset.ticksAll) return;
  for (const box of document.getElementsByName(target.dataset.ticksAll)) box.checked = target.checked;
});

for (const box of document.querySelectorAll(".copy")) {
  const [field, button] = box.children;
  if (field.value.startsWith("/")) field.value = location.origin + field.value;
  button.addEventListener("click", () => {
    field.select();
    // The clipboard's own interface is missing on plain HTTP, which a shop's network speaks.
    if (document.execCommand("copy")) button.textContent = button.dataset.done;
  });
}

// A choice may offer a value to another field. What a person typed there stays.
for (const choice of document.querySelectorAll("[data-offers-to]")) {
  const field = choice.form.elements[choice.dataset.offersTo];
  let offered = "";
  const offer = () => {
    const next = choice.selectedOptions[0].dataset.offer;
    if (field.value === offered) field.value = next;
    offered = next;
  };
  choice.addEventListener("change", offer);
  // A form that comes back refused holds what was sent, even if that is nothing.
  if (choice.form.querySelector(".errorlist, .alert")) offered = choice.selectedOptions[0].dataset.offer;
  else offer();
}

const zones = document.querySelector("[data-guess-time-zone] select");
if (zones) {
  // Browsers know some zones by an older name, such as Asia/Saigon, so the one that is chosen is tried first.
  const known = (timeZone) => new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  const here = known(undefined);
  if (known(zones.value) !== here && [...zones.options].some(({ value }) => value === here)) zones.value = here;
}

// Start at what needs mending, or else at what needs typing, unless that would raise a tablet's keyboard.
const required = matchMedia("(pointer: coarse)").matches ? [] : document.querySelectorAll("[data-takes-focus] [required]");
(document.querySelector("main [aria-invalid=true]") ?? [...required].find(({ value }) => !value))?.focus();

// A refusal is of what was sent, so it goes when that is typed over.
document.addEventListener("input", ({ target }) => {
  if (target.getAttribute("aria-invalid") !== "true") return;
  target.removeAttribute("aria-invalid");
  target.closest(".field")?.querySelector(".errorlist")?.classList.add("stale");
});
