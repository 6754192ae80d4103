// The prover as the page sees it: one request at a time, which can be stopped at once.

import type { Event, Request } from "./protocol";

// Not every file server knows the media type that streaming needs.
const compiled = fetch("unfail.wasm").then(async (it) =>
  WebAssembly.compile(await it.arrayBuffer()),
);

export class Engine {
  private worker = new Worker("worker.js");
  private isBusy = false;

  /** Ends any request before this one. The last event is `done`, unless it is stopped. */
  run(request: Request, hear: (event: Event) => void) {
    this.stop();
    const worker = this.worker;
    const receive = (event: Event) => {
      if (worker === this.worker) {
        this.isBusy = event.type !== "done";
        hear(event);
      }
    };
    const fail = () => {
      receive({ type: "error", text: "The prover could not be loaded." });
      receive({ type: "done" });
    };
    this.isBusy = true;
    worker.onmessage = ({ data }: MessageEvent<Event>) => receive(data);
    worker.onerror = fail;
    compiled.then((module) => worker.postMessage([module, request]), fail);
  }

  stop() {
    if (this.isBusy) {
      this.worker.terminate();
      this.worker = new Worker("worker.js");
      this.isBusy = false;
    }
  }
}
