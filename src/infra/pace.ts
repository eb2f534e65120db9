/** The target time for one slice to hold the write lock. An upload may have to wait for two slices. */
const TARGET_MS = 50;

/** Adapts the slice size of a long write to the last slice's duration: speed varies tenfold across installations. */
export class Pace {
  size: number;
  private readonly least: number;

  constructor(private readonly most: number) {
    this.size = Math.ceil(most / 4);
    // With smaller slices, the fixed cost of each would make the whole write far too slow.
    this.least = Math.ceil(most / 8);
  }

  note(elapsedMs: number): void {
    const fitting = Math.round(this.size * Math.min(2, TARGET_MS / elapsedMs));
    this.size = Math.max(this.least, Math.min(this.most, fitting));
  }

  /** Call this inside the transaction, so that time spent waiting for the lock is not measured. */
  async timed<Result>(work: (size: number) => Promise<Result>): Promise<Result> {
    const started = performance.now();
    const result = await work(this.size);
    this.note(performance.now() - started);
    return result;
  }
}
