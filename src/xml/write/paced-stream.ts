import { Readable } from "node:stream";

/** A Readable whose producer pushes, and can wait for its reader. */
export class PacedStream extends Readable {
  private isFull = false;
  private readonly waiting: (() => void)[] = [];

  /** Settles when the reader wants more, or has gone. */
  ready(): Promise<void> {
    return this.isFull && !this.destroyed ? new Promise((resume) => this.waiting.push(resume)) : Promise.resolve();
  }

  override _read(): void {
    this.isFull = false;
    for (const resume of this.waiting.splice(0)) resume();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this._read();
    done(error);
  }

  protected send(bytes: Buffer): void {
    if (!this.destroyed) this.isFull = !this.push(bytes);
  }
}
