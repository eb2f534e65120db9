/** How long one slice should hold the write lock. An upload may wait for two. */
const AIM_MS = 50;

/** Sizes each slice of a long write by how long the last one took, since databases and machines differ tenfold. */
export class Pace {
  size: number;
  private readonly least: number;

  constructor(private readonly most: number) {
    this.size = Math.ceil(most / 4);
    // Below this, a slice's fixed cost would make the whole endless.
    this.least = Math.ceil(most / 8);
  }

  note(elapsedMs: number): void {
    const fitting = Math.round(this.size * Math.min(2, AIM_MS / elapsedMs));
    this.size = Math.max(this.least, Math.min(this.most, fitting));
  }

  /** Call this inside the transaction, so that the wait for the lock does not count. */
  async timed<Result>(work: (size: number) => Promise<Result>): Promise<Result> {
    const started = performance.now();
    const result = await work(this.size);
    this.note(performance.now() - started);
    return result;
  }
}
