interface Waiting {
  readonly urgency: number;
  start(): void;
}

/** Runs a few works at once, the most urgent first. */
export class Turns {
  private readonly waiting: Waiting[] = [];

  constructor(private free: number) {}

  async take<T>(urgency: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push({ urgency, start });
      this.handOutSoon();
    });
    try {
      return await work();
    } finally {
      this.free++;
      this.handOutSoon();
    }
  }

  /** Not at once, as a queue would: the work that just ended may be about to let a more urgent one in. */
  private handOutSoon(): void {
    setImmediate(() => {
      const next = this.waiting.sort((a, b) => b.urgency - a.urgency).splice(0, this.free);
      this.free -= next.length;
      for (const { start } of next) start();
    });
  }
}
