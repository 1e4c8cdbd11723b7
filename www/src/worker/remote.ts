// Calls from one thread to the methods of an object in a worker.
import type { ReadError } from "shiftpoint/table";

/** A share from 0 to 1, or `null` for work that cannot tell. */
export type Progress = (done: number | null) => void;

/** An error as it crosses threads, which would otherwise lose what a `ReadError` adds. */
export type Failure = Pick<Error, "name" | "message"> & Partial<Pick<ReadError, "code" | "option" | "choices">>;

type Call = { id: number; method: string; args: unknown[] };
type Reply = { id: number; value?: unknown; failure?: Failure } | { done: number | null };
type Arguments<Method> = Method extends (...args: infer Taken) => unknown ? Taken : never;
type Result<Method> = Method extends (...args: never[]) => infer Given ? Awaited<Given> : never;

export function isCancellation(error: unknown): boolean {
  return (error as Failure).name === "AbortError";
}

/** A worker that has called `expose`. */
export class Remote<Api> {
  onProgress: Progress = () => {};
  private readonly worker: Worker;
  private readonly waiting = new Map<number, { resolve(value: never): void; reject(failure: Failure): void }>();
  private calls = 0;
  private ended: Failure | null = null;

  constructor(url: string) {
    this.worker = new Worker(url, { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = ({ message }) => this.end(new Error(message ?? "The worker did not start. Reload the page."));
  }

  call<Name extends keyof Api & string>(method: Name, ...args: Arguments<Api[Name]>): Promise<Result<Api[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(this.ended);
      const id = this.calls++;
      this.waiting.set(id, { resolve, reject });
      this.worker.postMessage({ id, method, args } satisfies Call);
    });
  }

  /** Ends the worker, whatever it is doing. Its calls reject as cancelled. */
  close(): void {
    this.end({ name: "AbortError", message: "Cancelled" });
  }

  private receive(reply: Reply): void {
    if ("done" in reply) {
      this.onProgress(reply.done);
      return;
    }
    const caller = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if (reply.failure) caller?.reject(reply.failure);
    else caller?.resolve(reply.value as never);
  }

  private end(reason: Failure): void {
    this.ended = reason;
    this.worker.terminate();
    this.worker.onmessage = null;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }
}

const send = (reply: Reply) => postMessage(reply);

/** In a worker, answers calls with the methods of an object. */
export function expose(create: (progress: Progress) => object): void {
  const api = create((done) => send({ done }));
  addEventListener("message", async ({ data: { id, method, args } }: MessageEvent<Call>) => {
    try {
      send({ id, value: await Reflect.get(api, method).apply(api, args) });
    } catch (error) {
      const { name, message, code, option, choices } = error as Failure;
      send({ id, failure: { name, message, code, option, choices } });
    }
  });
}
