// Finding an area by its name, as the user types. In a sum, the last name is the one looked for.

import { offerMatches } from "../report/combobox.js";
import { setSource, submit } from "./form.js";
import { get } from "./server.js";

function chooseArea(setting, name) {
  setSource(setting, name);
  submit();
}

async function lookUp(typed) {
  const text = typed.split("+").at(-1).trim();
  const names = text ? await get(`names?${new URLSearchParams({ text })}`) : [];
  return names?.map(([name, kind]) => ({ name, kind }));
}

for (const input of document.querySelectorAll("[data-area]")) {
  offerMatches(input, lookUp, (match) => {
    const terms = input.value.split("+");
    const text = [...terms.slice(0, -1), match?.name ?? terms.at(-1)].map((term) => term.trim()).join("+");
    if (text) chooseArea(input.dataset.area, text);
  });
  input.addEventListener("focus", () => get("names?text=a"), { once: true }); // the server loads its names
  input.addEventListener("blur", () => (input.value = input.dataset.chosen ?? input.value));
}
for (const button of document.querySelectorAll("[data-example]")) {
  button.addEventListener("click", () => chooseArea("area", button.dataset.example));
}
