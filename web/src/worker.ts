// Runs the prover off the page's thread.

import type { Event, Request } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  run(): void;
}

const tell = (event: Event) => postMessage(event);

/** Each request has a new instance, so a trap leaves nothing broken and memory is given back. */
async function run(module: WebAssembly.Module, request: Request) {
  const bytes = (start: number, length: number) =>
    new Uint8Array(prover.memory.buffer, start >>> 0, length);
  const emit = (start: number, length: number) =>
    tell(JSON.parse(new TextDecoder().decode(bytes(start, length))) as Event);
  const instance = await WebAssembly.instantiate(module, {
    unfail: { now: () => performance.now(), emit },
  });
  const prover = instance.exports as unknown as Exports;
  // JSON would spell out half a surrogate pair, which Rust refuses.
  const whole = (_: string, value: unknown) =>
    typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value;
  const text = new TextEncoder().encode(JSON.stringify(request, whole));
  bytes(prover.reserve(text.length), text.length).set(text);
  prover.run();
}

onmessage = ({ data }: MessageEvent<[WebAssembly.Module, Request]>) => {
  void run(...data)
    .catch((cause: unknown) => {
      const text = `This is too deep or too large for a browser, though perhaps not for the command (${String(cause)}).`;
      tell({ type: "error", text });
    })
    .then(() => tell({ type: "done" }));
};
