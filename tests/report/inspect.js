// Replaces a report by a verdict on how the browser laid it out, with the labels of its first map.
const faults = [];
const box = (element) => element.getBoundingClientRect();
const overlap = (a, b) =>
  Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3 &&
  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;

if (alerts > 0 || document.scripts.length !== 2) faults.push("a name became a script");
if (document.querySelector("[src], [href]")) faults.push("the page refers to another file");
if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is too wide");
for (const picture of document.querySelectorAll("svg")) {
  const labels = [...picture.querySelectorAll("text")];
  if (box(picture).height < 20 || labels.length === 0) faults.push("a picture is empty");
  labels.forEach((label, index) => {
    if (box(label).left < box(picture).left - 1 || box(label).right > box(picture).right + 1) {
      faults.push(`${label.textContent} is cut off`);
    }
    if (labels.slice(0, index).some((other) => overlap(box(label), box(other)))) {
      faults.push(`${label.textContent} covers another label`);
    }
  });
}

const names = [...document.querySelector(".map").querySelectorAll("text")].map((label) => label.textContent);
const verdict = document.createElement("pre");
verdict.textContent = faults.length > 0 ? faults.join("; ") : `sound: |${names.join("|")}|`;
document.body.replaceChildren(verdict);
