// What one run has found, shown as it comes.

import { certificate } from "./certificate";
import { download, element, lines } from "./dom";
import type { Answer, Event, Question } from "./protocol";
import { Steps } from "./steps";

function heading(text: string, holds: boolean | null) {
  return element("h2", holds === null ? "" : holds ? "yes" : "no", text);
}

export class Results {
  readonly view = element("div");
  /** The part for each goal, by its place in the problem. */
  private parts: (HTMLElement | undefined)[] = [];
  steps?: Steps;
  private count = heading("", null);
  private models = element("div", "models");

  constructor(readonly question: Question) {
    if (question.task === "models") this.view.append(this.count, this.models);
  }

  take(event: Event) {
    switch (event.type) {
      case "answer":
        return this.answer(event);
      case "files": {
        const tstp = event.tstp ? [download("Download TSTP", "proof.tstp", event.tstp)] : [];
        const row = this.parts[event.index]?.querySelector(".row");
        return row?.append(...tstp, download("Download Lean", "Proof.lean", event.lean));
      }
      case "step":
        this.steps ??= new Steps();
        if (!this.view.hasChildNodes()) this.view.append(this.steps.view);
        return this.steps.add(event);
      case "system":
        return this.system(event);
      case "normal": {
        const end = event.normal === null ? " has no normal form here" : ` → ${event.normal}`;
        const title = element("h3", "normal", element("code", "", event.term, end));
        const text = [...event.lines, ...event.notes].join("\n");
        return this.view.append(title, ...(text ? [lines(text)] : []));
      }
      case "model":
        return this.models.append(certificate(event.html));
      case "count":
        return this.counted(event);
      case "analysis": {
        const holds = event.verdict === "MAYBE" ? null : event.verdict === "YES";
        const what = this.question.task === "terminate" ? "Terminating" : "Confluent";
        return this.view.append(heading(`${what}: ${event.verdict}`, holds), lines(event.argument));
      }
    }
  }

  private answer({ index, goal, status, holds, summary, html }: Answer) {
    const title = heading(goal && goal !== "goal" ? `${goal}: ${status}` : status, holds);
    const part = element(
      "article",
      "",
      title,
      element("p", "", summary),
      element("div", "row"),
      certificate(html),
    );
    this.view.insertBefore(part, this.parts.slice(index).find(Boolean) ?? null);
    this.parts[index] = part;
  }

  private system({ kind, summary, text, isCut }: Extract<Event, { type: "system" }>) {
    if (this.question.task === "steps") {
      const end = isCut
        ? "Only these steps are shown. Complete goes further."
        : `The last system is ${kind}. ${summary}`;
      this.view.append(element("p", "end", end));
      return;
    }
    const part = element(
      "article",
      "",
      heading(`The system is ${kind}`, kind === "incomplete" ? null : true),
      element("p", "", summary),
    );
    if (this.question.task === "complete") {
      part.append(
        element("div", "row", download("Download system", "system.txt", text)),
        lines(text),
      );
    } else if (!this.question.terms.trim()) {
      part.append(element("p", "", "Give some terms to see their normal forms."));
    }
    this.view.append((this.parts[0] = part));
  }

  private counted({ count, isAll, hasGoal }: Extract<Event, { type: "count" }>) {
    const noun = hasGoal ? "counterexample" : "model";
    const number = `${isAll ? "" : "At least "}${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
    const shown =
      count > this.models.childElementCount
        ? `; the first ${this.models.childElementCount} are shown`
        : "";
    this.count.replaceChildren(
      `${number} of size ${this.question.size}`,
      element("small", "", ` up to isomorphism${shown}`),
    );
  }
}
