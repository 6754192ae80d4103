// Joins the form, the prover and the results.

import { button, element, find, lines } from "./dom";
import { Editor } from "./editor";
import { Engine } from "./engine";
import type { Note, Question, Task } from "./protocol";
import { examples, FIRST_EXAMPLE, ofExample, ofFragment, toFragment } from "./questions";
import { Results } from "./results";

const form = find("#question", HTMLFormElement);
const example = find("#example", HTMLSelectElement);
const stopButton = find("#stop", HTMLButtonElement);
const progress = find("#progress", HTMLElement);
const notes = find("#notes", HTMLElement);
const field = (name: string) => form.elements.namedItem(name) as HTMLInputElement;

// One reads the text as it is typed, so that it never waits for a search.
const [reader, prover] = [new Engine(), new Engine()];
const editor = new Editor(find("#editor", HTMLElement), changed);
let [readingTimer, clock] = [0, 0];
let shown: Results | undefined;

function question(): Question {
  return {
    text: editor.text,
    task: field("task").value as Task,
    ordering: field("ordering").value,
    precedence: field("precedence").value,
    terms: field("terms").value,
    size: Math.min(Math.trunc(Math.abs(Number(field("size").value))), 1e6),
    seconds: Number(field("seconds").value),
  };
}

function ask({ text, ...options }: Question) {
  for (const [name, value] of Object.entries(options)) field(name).value = String(value);
  editor.text = text;
  changed();
  run();
}

function changed() {
  const asked = question();
  for (const part of form.querySelectorAll<HTMLElement>("[data-for]")) {
    part.hidden = !part.dataset.for?.split(" ").includes(asked.task);
  }
  example.value = [...examples].find(([, text]) => text === asked.text)?.[0] ?? "";
  shown?.view.classList.toggle("stale", shown.question.text !== asked.text);
  reader.stop();
  clearTimeout(readingTimer);
  readingTimer = setTimeout(() => {
    const found: Note[] = [];
    reader.run({ ...asked, onlyRead: true }, (event) => {
      if (event.type === "error" || event.type === "warning") found.push(event);
      if (event.type === "done") editor.mark(found);
    });
  }, 300);
}

function show(note: Note) {
  const text =
    note.type === "error"
      ? lines(note.text)
      : `Warning: ${note.message}${note.help ? `; ${note.help}` : ""} `;
  const place = note.line ? [button(`Go to line ${note.line}`, () => editor.goTo(note))] : [];
  notes.append(element("div", note.type, text, ...place));
}

function run() {
  const [asked, start, found] = [question(), performance.now(), [] as Note[]];
  const [results, elapsed] = [new Results(asked), () => (performance.now() - start) / 1000];
  let counts = "";
  shown = results;
  find("#results", HTMLElement).replaceChildren(results.view);
  notes.replaceChildren();
  setState("Working…", true);
  clock = setInterval(
    () => (progress.textContent = `Working for ${elapsed().toFixed(1)} s${counts}`),
    200,
  );
  prover.run({ ...asked, onlyRead: false }, (event) => {
    if (event.type === "progress") {
      counts = event.counts
        .map(([name, count]) => `, ${count.toLocaleString("en")} ${name}`)
        .join("");
    } else if (event.type === "error" || event.type === "warning") {
      found.push(event);
      show(event);
    } else if (event.type === "done") {
      setState(`Finished in ${elapsed().toFixed(2)} s.`, false);
      // Some warnings come only with the answer.
      if (editor.text === asked.text && question().task === asked.task) {
        clearTimeout(readingTimer);
        reader.stop();
        editor.mark(found);
      }
    } else {
      results.take(event);
    }
  });
}

function setState(text: string, isBusy: boolean) {
  clearInterval(clock);
  if (document.activeElement === stopButton) find("#run", HTMLElement).focus();
  progress.textContent = text;
  progress.ariaBusy = String(isBusy);
  stopButton.disabled = !isBusy;
}

/** On a phone the answer stands below the form. */
function reveal() {
  if (progress.getBoundingClientRect().top < innerHeight / 2) return;
  find("#answer", HTMLElement).style.minHeight = "80vh";
  stopButton.scrollIntoView();
}

/** Puts the question into the address, so that reloading keeps it. */
function remember() {
  history.replaceState(null, "", toFragment(question()));
}

example.append(
  new Option("Your own", "", true),
  ...[...examples.keys()].map((it) => new Option(it)),
);
example.options[0]?.setAttribute("disabled", "");
example.onchange = () => {
  ask(ofExample(example.value));
  remember();
};
find("#tasks", HTMLElement).onchange = changed;
form.onsubmit = (event) => {
  event.preventDefault();
  remember();
  run();
  reveal();
};
stopButton.onclick = () => {
  prover.stop();
  setState("Stopped.", false);
};
find("#link", HTMLElement).onclick = async () => {
  remember();
  try {
    await navigator.clipboard.writeText(location.href);
    progress.textContent = "The link is copied.";
  } catch {
    progress.textContent = "The link is in the address bar.";
  }
};
onkeydown = ({ key, ctrlKey, metaKey, altKey, target }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
  if (key === "Escape") stopButton.click();
  const by = Number(key === "ArrowRight") - Number(key === "ArrowLeft");
  const isField = (target as Element).closest("input, select, textarea, #editor");
  if (by && !isField && !altKey && !metaKey) shown?.steps?.move(by);
};

function open() {
  const linked = ofFragment(location.hash);
  ask(linked?.question ?? ofExample(FIRST_EXAMPLE));
  for (const part of linked?.ignored ?? []) {
    show({ type: "warning", message: `the link's ${part} is not understood`, help: null });
  }
  if (linked) reveal();
}

onhashchange = open;
open();
