// The search of the error index. Without scripts, the page is a plain list.
const [search, input, level, count, nothing] = ["search", "input", "select", "output", ".nothing"]
  .map((selector) => document.querySelector(selector));
const entries = [...document.querySelectorAll("article")]
  .map((article) => ({ article, text: article.textContent.toLowerCase() }));

// People leave out the zeros: `db-e3` is DB-E0003.
const padded = (word) =>
  word.replace(/^((?:\w+-)?[ewid])(\d{1,3})$/, (_, start, digits) => start + digits.padStart(4, "0"));

function update() {
  const words = input.value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const { article, text } of entries) {
    const matches = (!level.value || article.dataset.level === level.value)
      && words.every((word) => text.includes(word) || text.includes(padded(word)));
    article.hidden = !matches;
    shown += matches;
  }
  count.value = `${shown} of ${entries.length}`;
  nothing.hidden = shown > 0;
}

search.addEventListener("input", update);
addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== input) {
    event.preventDefault();
    input.focus();
  }
});
addEventListener("hashchange", () => {
  const target = document.querySelector(":target");
  if (target?.hidden) {
    input.value = level.value = "";
    update();
    target.scrollIntoView();
  }
});
search.hidden = false;
update();
